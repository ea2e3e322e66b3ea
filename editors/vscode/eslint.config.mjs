// Covers the whole repository: "npm run lint" runs it from the root.
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['**/dist/']),
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' } },
  {
    files: ['**/*.ts'],
    ignores: ['analysis/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }] },
  },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  // Tests hand functions to the browser to run.
  { files: ['analysis/**/*.js', 'editors/vscode/test/**'], languageOptions: { globals: globals.browser } },
  { files: ['analysis/**/*.ts'], extends: [typescript.configs.strict] },
);
