import type { Problem } from './finding.ts';
import { find, type Statement } from './parse.ts';

const PROCEDURES = ['declare_view', 'isolate_by_organization', 'open_to_platform', 'limit_by_site', 'limit_by_parent'];

/** The table that a statement gives its policy, if that is what it does. */
export function policyCall({ node }: Statement): { procedure: string; table: string } | undefined {
  const call = node && 'CallStmt' in node ? node.CallStmt.funccall : undefined;
  const procedure = find(call?.funcname, 'String').at(-1)?.sval ?? '';
  const name = find(call?.args, 'A_Const')[0]?.sval?.sval?.split('.').at(-1);
  if (!name || !PROCEDURES.includes(procedure)) return undefined;
  return { procedure, table: /^"(.*)"$/.exec(name)?.[1] ?? name.toLowerCase() };
}

/** The tables that hold organizations' own rows. */
export const tenantTables = (statements: readonly Statement[]) =>
  statements.map(policyCall).flatMap((call) => (call && call.procedure !== 'open_to_platform' ? [call.table] : []));

const created = ({ node }: Statement) =>
  [
    ...find(node, 'CreateStmt').map(({ relation }) => relation),
    ...find(node, 'CreateTableAsStmt').map(({ into }) => into?.rel),
    ...find(node, 'SelectStmt').map(({ intoClause }) => intoClause?.rel),
  ].flatMap((table) => (table?.relname && table.relpersistence !== 't' ? [table.relname] : []));

const weakens = ({ node }: Statement) =>
  find(node, 'AlterTableCmd').some(({ subtype = '' }) => /^AT_(Disable|NoForce)RowSecurity$/.test(subtype)) ||
  find(node, 'DropStmt').some(({ removeType }) => removeType === 'OBJECT_POLICY') ||
  find(node, 'AlterPolicyStmt').length > 0;

/** A service's role can read every table of its schema, so one without a policy is open to every organization. */
export function policyProblems(statements: readonly Statement[]): Problem[] {
  // A call in a DO block may be under a condition that does not hold.
  const covered = new Set(
    statements
      .filter(({ isNested }) => !isNested)
      .map(policyCall)
      .flatMap((call) => (call?.procedure.startsWith('limit_by_') ? [] : [call?.table])),
  );
  return statements.flatMap((statement) =>
    [
      ...created(statement)
        .filter((table) => !covered.has(table))
        .map((table) => `${table} has no policy. Add "call declare_view('${table}');" to this file.`),
      ...(weakens(statement) ? ['This takes row-level security away or changes it. Leave the policy in place.'] : []),
    ].map((message) => ({ line: statement.line, rule: 'policy' as const, message })),
  );
}
