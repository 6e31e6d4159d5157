import { SCHEMES } from '../../../structure/dependencies/schemes.js';
import { choice, integer } from '../../../work/options.js';

export const BACKDOOR_OPTIONS = {
  base: choice('backdoor.class', 'any', ['any', 'horn', '2cnf'], 'the class that the backdoor leads into'),
  scheme: choice('backdoor.scheme', 'standard', SCHEMES, 'the dependency scheme under which it is closed'),
  maxSize: integer('backdoor.max-size', 16, [0, 64], 'give up if it needs more variables'),
};
