// Reads the Parquet files that .ci/readers wrote, and holds each against its twin in text.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } from 'hyparquet'

for (const [name, columns, parse, groups] of [
  ['normal', ['x'], Number, 1],
  ['none', ['x'], Number, 0],
  ['joint', ['y', 'x'], Number, 1],
  ['groups', ['y', 'x'], Number, 2],
  ['labels', ['x'], String, 1],
  ['label', ['x'], String, 1],
]) {
  const file = await asyncBufferFromFile(`${name}.parquet`)
  const metadata = await parquetMetadataAsync(file)
  assert.deepEqual(metadata.schema.slice(1).map(element => element.name), columns, name)
  assert.equal(metadata.row_groups.length, groups, name)
  const rows = await parquetReadObjects({ file })
  const lines = readFileSync(`${name}.txt`, 'utf8').split('\n').slice(0, -1)
  assert.equal(rows.length, lines.length, name)
  lines.forEach((line, i) => assert.deepEqual(columns.map(c => rows[i][c]), line.split('\t').map(parse), `${name}, row ${i}`))
}
console.log('ok   hyparquet reads Parquet')
