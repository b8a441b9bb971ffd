import { vitePlugin } from 'modelith/build';
import { defineConfig } from 'vite';

export default defineConfig({ plugins: [vitePlugin()] });
