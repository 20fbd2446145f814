/** A file cannot be read or written as asked. The message is the cause alone, to follow "Cannot write its tags: ". */
export class MetadataError extends Error {
  constructor(
    readonly reason: 'unsupported' | 'damaged' | 'bad-value' | 'limit',
    message: string,
  ) {
    super(message);
  }
}
