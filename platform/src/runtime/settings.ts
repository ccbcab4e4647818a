import { Fault } from '../domain/refusal.ts';
import { holdsDemoKey } from './demo-keys.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Setting<Value = unknown> {
  readonly name: string;
  /** Completes "NAME must be ...". */
  readonly expected: string;
  /** Throws a `Fault` that names the setting, and never its value. */
  read(environment: Environment): Value;
}

/** Anything but `development` counts, so that a slip of the hand does not turn the safeguards off. */
export const isProduction = (environment: Environment) =>
  (environment.HEARTH_MODE?.trim() || 'development') !== 'development';

export const productionMode: Setting<boolean> = {
  name: 'HEARTH_MODE',
  expected: 'production or development',
  read: isProduction,
};

/** `parse` returns nothing, or throws, for text that is not valid. */
export function setting<Value>(
  name: string,
  expected: string,
  parse: (text: string) => Value | undefined,
  fallback?: string,
): Setting<Value> {
  return {
    name,
    expected,
    read(environment) {
      const text = environment[name]?.trim() || fallback;
      if (text === undefined) throw new Fault(`${name} is not set. It must be ${expected}.`);
      let value: Value | undefined;
      try {
        value = parse(text);
      } catch {
        // Reported below: a parser's own message may quote a secret.
      }
      if (value === undefined) throw new Fault(`${name} must be ${expected}.`);
      if (isProduction(environment) && holdsDemoKey(value))
        throw new Fault(`${name} holds a demo key, which is public. Make your own with "hearth deploy secrets".`);
      return value;
    },
  };
}

export const optionally = <Value>(required: Setting<Value>): Setting<Value | undefined> => ({
  ...required,
  read: (environment) => (environment[required.name]?.trim() ? required.read(environment) : undefined),
});

export const wholeNumber = (name: string, min: number, max: number, fallback: number) =>
  setting(
    name,
    `a whole number from ${min} to ${max}`,
    (text) => (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined),
    String(fallback),
  );

export const matching = (name: string, expected: string, pattern: RegExp, fallback?: string) =>
  setting(name, expected, (text) => (pattern.test(text) ? text : undefined), fallback);

export const url = (name: string, protocol: RegExp, example: string) =>
  setting(name, `a URL such as ${example}`, (text) => (protocol.test(new URL(text).protocol) ? text : undefined));

export type Values<Settings extends Record<string, Setting>> = {
  [K in keyof Settings]: ReturnType<Settings[K]['read']>;
};

/** Reads them all, and reports every one that is wrong at once. */
export function readSettings<Settings extends Record<string, Setting>>(settings: Settings, environment: Environment) {
  const problems = new Set<string>();
  const values: Record<string, unknown> = {};
  for (const [key, each] of Object.entries(settings)) {
    try {
      values[key] = each.read(environment);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      problems.add(error.message);
    }
  }
  if (problems.size > 0) throw new Fault([...problems].join('\n'));
  return values as Values<Settings>;
}
