import { Panel, Table } from '../../../blocks/index.ts';
import { ConditionInput, fieldOptions } from '../editing/condition-input.tsx';
import { blankTest, conditionInWords, unfinished } from '../editing/conditions.ts';
import { Editor } from '../editing/editor.tsx';
import { ARRANGE, type Arrangement, arrange, type Configuration, labelIn } from './configuration.ts';

type Rule = Configuration['rules'][number];

const effects: Readonly<Record<Rule['rule_type'], string>> = {
  show_if: 'Shown only',
  hide_if: 'Hidden',
  required_if: 'Required',
  invalid_if: 'Refused',
};

function RuleEditor({ configuration, fields, index }: Arrangement & { index: number }) {
  const { rules } = configuration;
  const rule = rules[index];
  return (
    <Editor<Rule>
      of={ARRANGE}
      item={['rules', index]}
      label={rule ? 'Edit' : 'Add rule'}
      title={rule && 'Edit rule'}
      size="xl"
      only={['field_name', 'rule_type', 'conditions', 'message']}
      initial={rule ?? { conditions: blankTest() }}
      fields={({ conditions, rule_type }) => ({
        field_name: { label: 'The field', options: fieldOptions(fields) },
        rule_type: { label: 'Is', options: Object.entries(effects).map(([value, label]) => ({ value, label })) },
        conditions: {
          label: 'When',
          input: (input) => <ConditionInput {...input} fields={fields} value={conditions} />,
        },
        message: { help: 'What the user is told', isHidden: rule_type !== 'invalid_if', isWide: true },
      })}
      check={({ conditions }) => ({ conditions: unfinished(conditions) })}
      save={(next) => arrange(configuration, { rules: rules.toSpliced(index, 1, next) })}
    />
  );
}

export function Rules(arrangement: Arrangement) {
  const { configuration, fields } = arrangement;
  const { rules } = configuration;
  return (
    <Panel title="Fields that depend on others" isFlush actions={<RuleEditor {...arrangement} index={rules.length} />}>
      <Table
        rows={rules}
        empty="No rules yet"
        columns={[
          { label: 'Field', value: ({ field_name }) => labelIn(fields, field_name) },
          { label: 'Is', value: ({ rule_type }) => effects[rule_type] },
          { label: 'When', value: ({ conditions }) => conditionInWords(conditions, fields), isWide: true },
          'message',
        ]}
        rowActions={(rule) => (
          <>
            <RuleEditor {...arrangement} index={rules.indexOf(rule)} />
            <Editor
              of={ARRANGE}
              label="Remove"
              title="Remove rule"
              size="md"
              isDanger
              save={() => arrange(configuration, { rules: rules.filter((each) => each !== rule) })}
            >
              {labelIn(fields, rule.field_name)} will no longer be {effects[rule.rule_type].toLowerCase()} when{' '}
              {conditionInWords(rule.conditions, fields)}.
            </Editor>
          </>
        )}
      />
    </Panel>
  );
}
