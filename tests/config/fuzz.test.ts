import { fuzzReaders } from './fuzz.js';

fuzzReaders('quick', 250);
