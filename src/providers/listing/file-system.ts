import * as vscode from 'vscode';
import { DocumentFileSystem, unchangingStat } from '../host/document-file-system';
import type { Listing } from './listing';
import type { Listings } from './listings';
import type { SaveAsTargets } from './save-as';

/** Serves the listings as documents. Writing one stores its draft, and touches no file of the user's. */
export class ListingFileSystem extends DocumentFileSystem implements vscode.FileSystemProvider {
  constructor(
    private readonly listings: Listings,
    private readonly targets: SaveAsTargets,
  ) {
    super();
  }

  stat(uri: vscode.Uri): vscode.FileStat {
    if (this.listings.beside(uri)) return this.targets.stat(uri);
    const isListing = uri.path.endsWith('.tagline');
    if (isListing && this.listings.arrivingText(uri) === undefined) this.find(uri);
    return unchangingStat(isListing);
  }

  readFile(uri: vscode.Uri): Uint8Array | Promise<Uint8Array> {
    if (this.listings.beside(uri)) return this.targets.read(uri);
    const arriving = this.listings.arrivingText(uri);
    return arriving?.then((text) => Buffer.from(text)) ?? Buffer.from(this.find(uri).text.read());
  }

  writeFile(uri: vscode.Uri, content: Uint8Array): void {
    const source = this.listings.beside(uri);
    if (source) return this.targets.write(uri, content, source);
    const { text } = this.find(uri);
    text.save();
    text.flush();
  }

  readDirectory(uri: vscode.Uri): [string, vscode.FileType][] {
    return this.listings.beside(uri) ? this.targets.readDirectory(uri) : [];
  }

  private find(uri: vscode.Uri): Listing {
    const listing = this.listings.load(uri);
    if (!listing) throw vscode.FileSystemError.FileNotFound(uri);
    return listing;
  }
}
