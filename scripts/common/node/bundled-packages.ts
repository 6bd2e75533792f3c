/** These are on the way of every start, or of every grading, and load quicker from the build's own bundles. */
export const BUNDLED_PACKAGES = [
  '@dodona/dolos-core',
  '@noble/hashes',
  'acorn',
  'acorn-walk',
  'commander',
  'diff',
  'magic-string',
  'ses',
  'sucrase',
];
