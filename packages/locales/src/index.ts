export { de } from './languages/de';
export { es } from './languages/es';
export { fr } from './languages/fr';
export { ja } from './languages/ja';
export { pt } from './languages/pt';
export { zh } from './languages/zh';
