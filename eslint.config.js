import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/, top first. A folder imports only from itself and from those above it. */
const PURE = [
  'common',
  'devices',
  'circuit',
  'sim',
  'compile',
  'experiment',
  'protocols',
  'optimiser',
  'picture',
  'ratchet',
];
const LAYERS = [
  ...PURE,
  'config',
  'campaign',
  'ibm',
  'store',
  'activities',
  'workflows',
  'runtime',
  'client',
  'dashboard',
  'cli',
];

const fromFolders = (folders) => `^(\\.\\./)+(${folders.join('|')})/`;

function importRules(layer, index) {
  const below = LAYERS.slice(index + 1);
  const patterns = below.length ? [{ regex: fromFolders(below), message: 'Imports point up the list of layers.' }] : [];
  if ([...PURE, 'campaign', 'workflows'].includes(layer)) {
    patterns.push({ regex: '^(node:|pg$|pino$)', message: 'This folder also runs in a browser or in a workflow.' });
  }
  if (layer === 'ratchet') {
    patterns.push({
      regex: fromFolders(['circuit', 'sim', 'compile']),
      message: 'The ratchet knows recipes, not qubits.',
    });
  }
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const PACKED_DECLARATION = {
  selector: 'VariableDeclarator[id.type="ArrayPattern"] > ArrayExpression.init:not(:has(> SpreadElement))',
  message: 'Declare each variable on its own line.',
};

export default tseslint.config(
  { ignores: ['dist/', 'tests/fixtures/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }] },
  },
  {
    files: ['src/**/*.ts', 'web/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      eqeqeq: ['error', 'smart'],
    },
  },
  {
    files: ['web/src/**'],
    languageOptions: { globals: globals.browser },
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  ...LAYERS.map(importRules),
  {
    files: ['{src,web,bench,scripts}/**/*.{js,ts,tsx}'],
    rules: { 'no-restricted-syntax': ['error', PACKED_DECLARATION] },
  },
  {
    files: ['src/**/*.ts', 'web/src/**/*.{ts,tsx}'],
    // Beside the formats themselves, these two round numbers that no person reads.
    ignores: ['src/common/format.ts', 'web/src/dashboard/analysis-worker.ts', 'web/src/dashboard/charts/marks.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        PACKED_DECLARATION,
        { selector: 'MemberExpression[property.name=/^to(Fixed|Precision)$/]', message: 'Use src/common/format.ts.' },
      ],
    },
  },
  {
    files: PURE.map((layer) => `src/${layer}/**`),
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'fetch', 'Date', 'performance', 'setTimeout', 'crypto'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Use a seeded Random.' }],
    },
  },
);
