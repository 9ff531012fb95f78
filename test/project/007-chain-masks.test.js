import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { chainMasks } from '../../core/project/migrations/007-chain-masks.ts';
import { MIGRATIONS } from '../../core/project/migrations/index.ts';

test('a path that was stored earlier keeps its values, and has no chain mask', () => {
  const database = new Sqlite(':memory:');
  database.pragma('foreign_keys = OFF');
  database.exec(MIGRATIONS.slice(0, MIGRATIONS.indexOf(chainMasks)).join(''));
  const columns = database.pragma('table_info(paths)');
  database.exec(`INSERT INTO paths VALUES (${columns.map(({ type }) => (type === 'BLOB' ? "x''" : 1))})`);
  const stored = database.prepare('SELECT * FROM paths').get();
  expect(database.exec(chainMasks).prepare('SELECT * FROM paths').get()).toEqual({ ...stored, chainMask: null });
});
