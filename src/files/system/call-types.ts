/** The system calls that Node lacks. Each is absent if the platform does not have it, or if it failed its self-test. */
export interface SystemCalls {
  /** Renames without overwriting. After `failed`, Node's own rename either works or names the cause. */
  renameIfFree?: (from: string, to: string) => 'done' | 'taken' | 'failed';
  /** Opens a folder to check the stamps of many files in it, which is quicker than `lstat`. */
  openStamps?: (folder: string) => FolderStamps;
  attributes?: ExtendedAttributes;
  /** Makes `to` a new file that shares the blocks of `from`. False, with nothing made, where the volume cannot. */
  clone?: (from: string, to: string) => boolean;
  /** Sets the creation time, in milliseconds since 1970. */
  setCreated?: (path: string, time: number) => void;
  flags?: FileFlags;
  /** Whether a file has an ACL beyond what it inherits. Linux keeps ACLs among the attributes instead. */
  hasOwnAcl?: (path: string) => boolean;
  /** Whether reading it makes a cloud client download it. */
  isOnlineOnly?: (path: string) => boolean;
}

export interface FolderStamps {
  /** Whether the entry at this path from the folder has just this size and time. False if it cannot be told. */
  has(path: string, size: number, modified: number): boolean;
  close(): void;
}

/** Named values beside a file's content: extended attributes, or on Windows alternate streams. No link is followed. */
export interface ExtendedAttributes {
  /** Lists the names, except those that belong to the system, such as an SELinux label. */
  list(path: string): string[];
  read(path: string, name: string): Buffer;
  write(path: string, name: string, value: Buffer): void;
  /** Whether the volume of this folder can hold such an attribute. It is asked without writing. */
  fits(folder: string, name: string): boolean;
}

export const FLAG_NAMES = ['hidden', 'archive', 'system'] as const;

export type Flags = { readonly [Name in (typeof FLAG_NAMES)[number]]?: boolean };

export interface FileFlags {
  /** Returns every flag that this system has. */
  read(path: string): Flags;
  /** Changes only those that are given. */
  write(path: string, flags: Flags): void;
}
