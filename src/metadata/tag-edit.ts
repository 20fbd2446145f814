/** Values by a field's name in the field table, such as `artist`. A field without values is absent. */
export type TagValues = Readonly<Record<string, readonly string[]>>;

/** What to change in a file's tags. Plain data, so that it can cross between processes. */
export interface TagEdit {
  /** No values clear a field. Fields that are not named stay as they are. */
  readonly fields?: TagValues;
}

/** One line of a review: a field, a picture or a kind of tag, before and after. */
export interface TagDifference {
  readonly field: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
}
