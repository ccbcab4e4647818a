import { isRecord, readOpenApi, valueAt } from '@hearth/contracts';
import { nearestName } from '@hearth/platform';

/** A route that a workflow may use. */
export interface Operation {
  /** `POST /rh/episodes/{id}/discharge` */
  readonly operation: string;
  readonly summary: string;
  readonly permission: string;
  readonly path_parameters: string[];
  readonly query_parameters: string[];
  readonly fields: readonly string[];
  readonly required_fields: string[];
  readonly answer_fields: readonly string[];
  /** Set for a route that gives pages of a list. */
  readonly list?: { readonly field: string; readonly columns: string[] };
}

const entriesOf = (value: unknown) => (isRecord(value) ? Object.entries(value) : []);
const itemsOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const fieldsOf = (schema: unknown) => entriesOf(valueAt(schema, 'properties')).map(([name]) => name);

function describe(method: string, path: string, described: unknown): Operation[] {
  const permission = String(valueAt(described, 'x-permission'));
  // What a person does as themselves, such as approving or signing, is never done for them.
  if (!permission.includes('.') || permission.includes('.self.')) return [];
  const body = valueAt(described, 'requestBody.content.application/json.schema');
  const [, success] = entriesOf(valueAt(described, 'responses')).find(([status]) => status.startsWith('2')) ?? [];
  const answer = valueAt(success, 'content.application/json.schema');
  if (!answer || (valueAt(described, 'requestBody') && !body)) return [];
  const parametersIn = (place: string) =>
    itemsOf(valueAt(described, 'parameters')).flatMap((each) =>
      valueAt(each, 'in') === place ? [String(valueAt(each, 'name'))] : [],
    );
  const [field, items] = entriesOf(valueAt(answer, 'properties')).find(([, each]) => valueAt(each, 'items')) ?? [];
  const isList = method === 'get' && !path.includes('{') && fieldsOf(answer).includes('total_count');
  return [
    {
      operation: `${method.toUpperCase()} ${path.replace('/api/v1', '')}`,
      summary: String(valueAt(described, 'summary')),
      permission,
      path_parameters: parametersIn('path'),
      query_parameters: parametersIn('query'),
      fields: fieldsOf(body),
      required_fields: itemsOf(valueAt(body, 'required')).map(String),
      answer_fields: fieldsOf(answer),
      list: isList && field ? { field, columns: fieldsOf(valueAt(items, 'items')) } : undefined,
    },
  ];
}

let known: ReadonlyMap<string, Operation> | undefined;

/** Read when first asked for, as the document is large. */
export function operations(): ReadonlyMap<string, Operation> {
  known ??= new Map(
    entriesOf(valueAt(readOpenApi(), 'paths'))
      .flatMap(([path, methods]) => entriesOf(methods).flatMap(([method, each]) => describe(method, path, each)))
      .map((each) => [each.operation, each]),
  );
  return known;
}

/** Completes "FIELD ...". Names are compared in lower case, as the platform's spelling check does. */
export function notAnOperation(typed: string, candidates: readonly Operation[], kind: string): string {
  const plain = (name: string) => name.replace(/[- ]/g, '_').toLowerCase();
  const names = new Map(candidates.map(({ operation }) => [plain(operation), operation]));
  const meant = names.get(nearestName(plain(typed), [...names.keys()]) ?? '');
  return `is not ${kind}${meant ? ` (did you mean ${meant}?)` : ''}`;
}
