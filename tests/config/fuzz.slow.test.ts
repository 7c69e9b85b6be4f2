import { fuzzReaders } from './fuzz.js';

fuzzReaders(process.env.QRATCHET_FUZZ_SEED ?? 'slow', 10_000);
