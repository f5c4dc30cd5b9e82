/** `PATH=VALUE`: changes to a scenario that are made after its file is read and before it is checked. */
import * as z from 'zod';
import { MAPS } from '../../sim/maps/index.js';
import { didYouMean, UserError } from './errors.js';
import { scenarioJsonSchema, TEXT_KEYS } from './schema.js';
import { complaintsOf, type Path } from './schema-issues.js';
import { spelledOut } from './subnet.js';
import { YamlFile } from './yaml.js';

type Holder = Record<string, unknown>;

/** As much of JSON Schema as says which keys there are. */
interface Shape {
  const?: unknown;
  pattern?: string;
  properties?: Record<string, Shape>;
  additionalProperties?: Shape | boolean;
  items?: Shape | Shape[];
  anyOf?: Shape[];
  oneOf?: Shape[];
}

const isHolder = (value: unknown): value is Holder => typeof value === 'object' && value !== null;
const startsWith = (path: Path, start: Path) => start.every((part, index) => String(part) === String(path[index]));

export function splitSetting(setting: string): [path: string, value: string] {
  const at = setting.indexOf('=');
  if (at < 1) throw new UserError(`"${setting}" must be PATH=VALUE, such as until=2min`);
  return [setting.slice(0, at).trim(), setting.slice(at + 1).trim()];
}

/** No value at all removes the key. */
function parseValue(path: string, text: string): unknown {
  if (text === '') return undefined;
  const value = new YamlFile(path, text, TEXT_KEYS).parse(z.unknown());
  const isText = TEXT_KEYS.includes(path.slice(path.lastIndexOf('.') + 1));
  return isText && (typeof value === 'number' || typeof value === 'boolean') ? text : value;
}

/** Every path that the schema allows in a scenario that has these actors, hosts and items. */
function pathsIn(value: unknown, shape: Shape = scenarioJsonSchema()): string[][] {
  const holder = isHolder(value) ? value : {};
  const { const: name, pattern = `^${name}$` } = shape.properties?.program ?? {};
  if (shape.properties?.program && !new RegExp(pattern).test(String(holder.program ?? 'script'))) return [];
  const branches = shape.anyOf ?? shape.oneOf;
  if (branches) return branches.flatMap((branch) => pathsIn(value, branch));
  const any = Array.isArray(value) ? shape.items : shape.additionalProperties;
  const given = isHolder(any) ? Object.keys(holder).map((key): [string, Shape] => [key, any]) : [];
  return [...Object.entries(shape.properties ?? {}), ...given].flatMap(([key, inner]) => [
    [key],
    ...pathsIn(holder[key], inner).map((path) => [key, ...path]),
  ]);
}

function noSuchPath(wanted: string, paths: string[][], isRemoval = false): string {
  const parts = wanted.split('.');
  const names = paths.map((path) => path.join('.'));
  if (isRemoval && names.includes(wanted))
    return `the scenario does not set "${wanted}", so there is nothing to remove. To set it, put a value after the "="`;
  const ending = (end: string) => names.find((name) => name.toLowerCase().endsWith(`.${end.toLowerCase()}`));
  const suggest = (name?: string) => (name ? ` Did you mean "${name}"?` : '');
  const near = suggest(ending(wanted)) || didYouMean(wanted, names) || suggest(ending(parts.at(-1) ?? ''));
  const right = paths.findLast((path) => startsWith(parts, path)) ?? [];
  const keys = paths.filter((path) => path.length === right.length + 1 && startsWith(path, right));
  const listed = [...new Set(keys.map((path) => path.at(-1)))].slice(0, 30).join(', ');
  const place = right.length > 0 ? `"${right.join('.')}"` : 'a scenario';
  return `the scenario has no "${wanted}".${near}${listed && ` In ${place} there is: ${listed}.`}`;
}

const NOWHERE = Symbol('nowhere');

/** A copy of `holder` with the change made, since aliases share values; or NOWHERE. `done` gets the keys. */
function changed(holder: unknown, parts: string[], value: unknown, done: string[]): unknown {
  if (parts.length === 0) return value;
  if (!isHolder(holder)) return NOWHERE;
  // An actor's name may have dots in it.
  const length = parts.findLastIndex((_, last) => Object.hasOwn(holder, parts.slice(0, last + 1).join('.'))) + 1 || 1;
  const [key, rest] = [parts.slice(0, length).join('.'), parts.slice(length)];
  const old = Object.hasOwn(holder, key) ? holder[key] : undefined;
  const isList = Array.isArray(holder);
  if (key === '__proto__' || key === '' || (isList && !(/^\d+$/.test(key) && Number(key) <= holder.length)))
    return NOWHERE;
  // A new actor or item must be given whole, so a misspelt name is not taken for one. Nor can nothing be removed.
  const isMember = isList || done.join() === 'actors';
  if (old === undefined && (value === undefined || (isMember && rest.length > 0))) return NOWHERE;
  done.push(key);
  const inner = changed(old ?? (/^\d+$/.test(rest[0] ?? '') && key === 'faults' ? [] : {}), rest, value, done);
  if (inner === NOWHERE) return NOWHERE;
  if (isList) return holder.toSpliced(Number(key), 1, ...(inner === undefined ? [] : [inner]));
  const copy: Holder = { ...holder, [key]: inner };
  if (inner === undefined) delete copy[key];
  return copy;
}

/** A shipped map is spelled out, so that one of its lines can be changed. */
function withOwnMap(scenario: Holder): Holder {
  const { network = 'arpanet-1971' } = scenario;
  const map = Object.values(MAPS).find(({ name }) => name === network);
  return map ? { ...scenario, network: spelledOut(map) } : scenario;
}

/** A scenario file as its settings leave it. A mistake in what one of them set is blamed on it, not on a line. */
export class SetFile extends YamlFile {
  private readonly made: { setting: string; path: string[] }[] = [];

  constructor(
    name: string,
    text: string,
    private readonly settings: readonly string[],
  ) {
    super(name, text, TEXT_KEYS);
  }

  override parse<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    let scenario = super.parse(z.unknown());
    if (!isHolder(scenario)) return super.parse(schema);
    for (const setting of this.settings) {
      const [dotted, text] = splitSetting(setting);
      if (dotted.startsWith('network.')) scenario = withOwnMap(scenario as Holder);
      const path: string[] = [];
      const next = changed(scenario, dotted.split('.'), parseValue(dotted, text), path);
      if (next === NOWHERE) throw this.blame(setting, noSuchPath(dotted, pathsIn(scenario), text === ''));
      scenario = next;
      this.made.push({ setting, path });
    }
    const { data, error } = this.checked(schema, scenario);
    if (!error) return data;
    for (const { path, aboutKey, cause } of complaintsOf(error)) {
      const made = this.madeAt(path);
      if (!made) continue;
      const isInDoubt = made.path.length >= path.length + (aboutKey ? 0 : 1);
      const paths = isInDoubt ? pathsIn(scenario) : [made.path];
      const exists = paths.some((each) => startsWith(each, made.path));
      throw this.blame(made.setting, exists ? cause : noSuchPath(made.path.join('.'), paths));
    }
    return super.parse(z.preprocess(() => scenario, schema)) as z.output<Schema>;
  }

  override error(path: Path, cause: string): UserError {
    const made = this.madeAt(path);
    return made ? this.blame(made.setting, cause) : super.error(path, cause);
  }

  /** The last setting that changed this value, or something above or below it. */
  private madeAt(path: Path) {
    return this.made.findLast((made) => startsWith(path, made.path) || startsWith(made.path, path));
  }

  private blame(setting: string, cause: string): UserError {
    return new UserError(`${this.name}, with ${setting.slice(0, 200)}: ${cause}`);
  }
}
