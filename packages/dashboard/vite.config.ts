import { defineConfig } from 'vite';

export default defineConfig({
  // Relative addresses let a proxy serve the page below a path.
  base: './',
  build: {
    // The content security policy allows no inline fonts.
    assetsInlineLimit: 0,
    license: { fileName: 'licenses.md' },
    // The libraries' "use client" means nothing without server rendering.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
