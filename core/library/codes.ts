export const LibraryCode = {
  oldNode: 190,
} as const;
