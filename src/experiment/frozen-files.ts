// Protocols and circuits that users bring, kept by the hash of their content. A recipe names one by a reference such as
// "mine.qasm@3f2a9c01d4b7e655", so it means the same in every process and whatever becomes of the file.
import { InputError } from '../common/errors.js';
import { canonicalJson, hashOf } from '../common/hash.js';
import type { LogicalState } from './code/encoded-state.js';
import type { CodeOperators } from './code/stabilizer-code.js';

/** A protocol file's content, with its circuits read in. Campaigns store it, so its keys are a stored format. */
export interface ProtocolDefinition extends CodeOperators {
  name: string;
  state: LogicalState;
  /** The first is the default. */
  circuits: [name: string, qasm: string][];
}

/** How a search made a circuit. */
export interface CircuitOrigin {
  /** The `circuit` that it started from; null for one that the protocol generated. */
  parent: string | null;
  change: string;
  /** What decided the search's draws. Absent in a circuit of 0.2.0. */
  search_key?: (string | number)[];
  /** The same circuit in the form that is searched, from which a later search goes on. Only the search reads it. */
  searched?: object;
  /** Release 0.2.0 stored this in its place: the circuit before it was put in the device's gates. */
  clifford_rz?: string;
}

/** How a circuit was built from its protocol alone. */
export interface Synthesis {
  method: 'verified' | 'transversal_rotation' | 'measured_clifford' | 'unchecked';
  description: string;
}

export interface FrozenCircuit {
  /** Its text, which may be Stim's. */
  qasm: string;
  origin?: CircuitOrigin;
  synthesis?: Synthesis;
}

export type FrozenFile = ProtocolDefinition | FrozenCircuit;

/** By the hash in their references. */
export type FrozenFiles = Record<string, FrozenFile>;

const HASH_DIGITS = 16;

const known = new Map<string, FrozenFile>();

export function isReference(value: unknown): value is `${string}@${string}` {
  return typeof value === 'string' && /^[^\n;]*@[0-9a-f]{16}$/.test(value);
}

/** Makes a file known to this thread, and returns its reference. Its keys are put in order, so that its JSON has its hash. */
export function freezeFile(label: string, file: FrozenFile): string {
  const hash = hashOf(file).slice(0, HASH_DIGITS);
  if (!known.has(hash)) known.set(hash, JSON.parse(canonicalJson(file)) as FrozenFile);
  return `${label.replace(/[^\w.-]+/g, '_').slice(0, 60)}@${hash}`;
}

/** Makes known what `frozenFilesIn` gave in another thread. */
export function addFrozenFiles(files: FrozenFiles = {}): void {
  for (const [hash, file] of Object.entries(files)) if (!known.has(hash)) freezeFile('', file);
}

/** The hashes of all references anywhere in a value. */
export function hashesIn(value: unknown): string[] {
  return [...new Set(JSON.stringify(value ?? null).match(/(?<=@)[0-9a-f]{16}(?=")/g))];
}

/** The known files that a value refers to. */
export function frozenFilesIn(value: unknown): FrozenFiles {
  return Object.fromEntries(hashesIn(value).flatMap((hash) => (known.has(hash) ? [[hash, known.get(hash)!]] : [])));
}

/** The hashes that a value refers to and this thread does not know. */
export function unknownHashesIn(value: unknown): string[] {
  return hashesIn(value).filter((hash) => !known.has(hash));
}

function findFile(reference: string): FrozenFile {
  const file = known.get(reference.slice(-HASH_DIGITS));
  if (file) return file;
  throw new InputError(
    `"${reference}" stands for a file that a campaign froze, and none is stored here. Name the file itself.`,
  );
}

export function definitionOf(reference: string): ProtocolDefinition {
  const file = findFile(reference);
  if ('qasm' in file) throw new InputError(`"${reference}" is a circuit, and not a protocol.`);
  return file;
}

/** Undefined for a circuit that a user brought. */
export function originOf(reference: string): CircuitOrigin | undefined {
  const file = findFile(reference);
  return 'qasm' in file ? file.origin : undefined;
}

/** Undefined for any circuit but one that was built from its protocol alone. */
export function synthesisOf(circuit: unknown): Synthesis | undefined {
  const file = isReference(circuit) ? findFile(circuit) : undefined;
  return file && 'qasm' in file ? file.synthesis : undefined;
}

export function qasmOf(reference: string): string {
  const file = findFile(reference);
  if ('qasm' in file) return file.qasm;
  throw new InputError(`"${reference}" is a protocol, and not a circuit.`);
}

/** Whether a value is a circuit's text, in OpenQASM or Stim, and not a name for one. */
export function isCircuitText(value: unknown): boolean {
  return typeof value === 'string' && /[;\n]/.test(value);
}

/** Changes to a recipe, with a reference in place of a circuit's text. */
export function withCircuitReference<Changes extends { circuit?: string | null }>(changes: Changes): Changes {
  return isCircuitText(changes.circuit)
    ? { ...changes, circuit: freezeFile('circuit', { qasm: changes.circuit! }) }
    : changes;
}

const FOUND = 'found';

/** Makes known a circuit that a search made, and returns its reference. */
export function freezeFoundCircuit(circuit: FrozenCircuit): string {
  return freezeFile(FOUND, circuit);
}

export function isFoundCircuit(value: unknown): boolean {
  return isReference(value) && value.startsWith(`${FOUND}@`);
}
