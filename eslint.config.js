import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target/", "node_modules/"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      // ES2017 has no catch without a binding.
      "no-unused-vars": ["error", { caughtErrorsIgnorePattern: "^_$" }],
    },
  },
  {
    // Served as written, so the syntax must suit old Android phones.
    files: ["assets/**/*.js"],
    languageOptions: { ecmaVersion: 2017, sourceType: "script", globals: globals.browser },
  },
  {
    // Callbacks given to page.evaluate run in the browser.
    files: ["tests/**/*.js"],
    languageOptions: { sourceType: "module", globals: { ...globals.nodeBuiltin, ...globals.browser } },
  },
  {
    files: ["tests/**/*.cjs"],
    languageOptions: { sourceType: "commonjs", globals: globals.node },
  },
];
