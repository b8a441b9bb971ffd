import { join } from 'node:path';
import { checkCase, loadCases } from './matrix/check';
import { fixtures } from './support';

const root = join(fixtures, 'matrix');

test.each(loadCases(root))('$name', (arrayCase) => checkCase(arrayCase, root));
