/** The folders of src/, innermost first. A folder imports only from those before it. */
const PORTABLE = [
  'collections',
  'work',
  'formula',
  'formats',
  'sat',
  'diagrams',
  'structure',
  'transform',
  'input',
  'certificates',
  'preprocess',
  'engines',
  'strategies',
  'generators',
  'solver',
  'playground',
];
const LAYERS = [...PORTABLE, 'node', 'batch', 'checkpoints', 'cli'];
const anyOf = (folders) => `^src/(${folders.join('|')})/`;

module.exports = {
  forbidden: [
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    { name: 'known-import', severity: 'error', from: {}, to: { couldNotResolve: true } },
    {
      name: 'portable-core',
      severity: 'error',
      from: { path: anyOf(PORTABLE) },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'playground-is-bundled',
      comment: 'The package holds the playground only as a finished site, which nothing can import.',
      severity: 'error',
      from: { pathNot: '^src/playground/' },
      to: { path: ['^src/playground/', '^node_modules/@(codemirror|lezer)/'] },
    },
    ...LAYERS.slice(0, -1).map((layer, index) => ({
      name: `layer-${layer}`,
      severity: 'error',
      from: { path: anyOf([layer]) },
      to: { path: anyOf(LAYERS.slice(index + 1)) },
    })),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
