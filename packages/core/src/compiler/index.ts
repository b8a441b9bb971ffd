// The entry `modelith/compiler`. Importing it lets `configure({ codegen })` take effect in a browser bundle.
import { useCompiler } from './compiler';

useCompiler();
