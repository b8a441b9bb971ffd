// In this folder: npm install && npm start
import { tour } from './tour';

void tour();
