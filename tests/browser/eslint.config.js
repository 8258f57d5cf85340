// Run from the project's root, so that it reaches the pages' scripts too.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  {
    // These are joined into one script, and so share their top-level names.
    files: ["src/report/html/*.js"],
    languageOptions: { sourceType: "script", globals: globals.browser },
  },
  { files: ["src/cli/open/page/**/*.js"], languageOptions: { globals: globals.browser } },
  {
    // Tests run in Node, and hand some of their functions to the page.
    files: ["tests/browser/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
