/* oxlint-disable typescript/explicit-module-boundary-types -- The table's types are inferred from the tasks. */
/**
 * Every task of the worker, loaded on first use. A task is `(input, context: TaskContext) => output`, with plain data
 * on both sides. The extension host imports only types from here.
 */
export const TASKS = {
  readListing: async () => (await import('./tasks/listing')).readListing,
  findStale: async () => (await import('./tasks/listing')).findStale,
  readFileTags: async () => (await import('./tasks/listing')).readFileTags,
  nameSystemOf: async () => (await import('./tasks/listing')).nameSystemOf,
  readPlaylist: async () => (await import('./tasks/playlist')).readPlaylist,
  previewRules: async () => (await import('./tasks/rules')).previewRules,
  traceRules: async () => (await import('./tasks/rules')).traceRules,
  completeRules: async () => (await import('./tasks/rules')).completeRules,
  findPlaceholders: async () => (await import('./tasks/rules')).findPlaceholders,
  expandCells: async () => (await import('./tasks/rules')).expandCells,
  ruleOffers: async () => (await import('./tasks/rules')).ruleOffers,
  planBatch: async () => (await import('./tasks/batch')).plan,
  checkBatch: async () => (await import('./tasks/batch')).check,
  carryOutBatch: async () => (await import('./tasks/batch')).carryOut,
  readHistory: async () => (await import('./tasks/batch')).readHistory,
  readEffects: async () => (await import('./tasks/batch')).readEffects,
  summarizeTags: async () => (await import('./tasks/tag-panel')).summarizeFields,
  suggestTags: async () => (await import('./tasks/tag-panel')).suggestTags,
  findCover: async () => (await import('./tasks/tag-panel')).findCover,
  summarizeTagDetail: async () => (await import('../tagging/summary/detail')).summarizeDetail,
  assistTags: async () => (await import('../tagging/assist')).assist,
  reviseTags: async () => (await import('../tagging/revise')).revise,
  copyTags: async () => (await import('../tagging/actions/copying')).copyTags,
  exportFiles: async () => (await import('../export/export-files')).exportFiles,
  readContents: async () => (await import('./tasks/file-preview')).readContents,
  readDisplay: async () => (await import('./tasks/file-preview')).readDisplay,
  readPlaceholderValues: async () => (await import('./tasks/placeholder-values')).readPlaceholderValues,
  findAudio: async () => (await import('./tasks/analysis')).findAudio,
  measureLoudness: async () => (await import('./tasks/analysis')).measure,
  verifyAudio: async () => (await import('./tasks/analysis')).verify,
  renderSound: async () => (await import('./tasks/player')).renderSound,
  collectTracks: async () => (await import('../player/collect')).collectTracks,
  describeTracks: async () => (await import('../player/describe')).describeTracks,
  readDetails: async () => (await import('../player/details')).readDetails,
  readWaveform: async () => (await import('../player/waveform')).readWaveform,
  checkPlaylist: async () => (await import('./tasks/playlist-files')).checkPlaylist,
  proposePlaylist: async () => (await import('./tasks/playlist-files')).proposePlaylist,
  proposePlaylists: async () => (await import('./tasks/playlist-files')).proposePlaylists,
  findTracks: async () => (await import('./tasks/playlist-files')).findTracks,
  searchDuplicates: async () => (await import('./tasks/duplicates')).search,
  viewDuplicates: async () => (await import('./tasks/duplicates')).view,
  editDuplicates: async () => (await import('./tasks/duplicates')).edit,
  refreshDuplicates: async () => (await import('./tasks/duplicates')).refresh,
  proposeDuplicates: async () => (await import('./tasks/duplicates')).propose,
  listDuplicates: async () => (await import('./tasks/duplicates')).list,
  exportDuplicates: async () => (await import('./tasks/duplicates')).exportResult,
  forgetDuplicates: async () => (await import('./tasks/duplicates')).forget,
  describeDuplicate: async () => (await import('../duplicates/review/facts')).factsOf,
};

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type TaskInput<Name extends TaskName> = Parameters<Task<Name>>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;
