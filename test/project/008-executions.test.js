import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { readRun } from '../../core/project/index.ts';
import { executions } from '../../core/project/migrations/008-executions.ts';
import { MIGRATIONS } from '../../core/project/migrations/index.ts';

test('a run from before executions were stored is read as it was, without one', () => {
  const database = new Sqlite(':memory:');
  const at = MIGRATIONS.indexOf(executions);
  database.exec(`${MIGRATIONS.slice(0, at).join('')}
    INSERT INTO layouts (id, digest, die, unitsPerMicron, instances) VALUES (1, '', '', 1, 0);
    INSERT INTO runs VALUES (1, 'then', 'check', 'safe', 'top', 'def', 'sdf', '{}', 1, '{"kind":"check"}');
    ${MIGRATIONS.slice(at).join('')}`);
  expect(readRun(database, 1)).toStrictEqual({ id: 1, storedAt: 'then', summary: { kind: 'check' }, files: [] });
});
