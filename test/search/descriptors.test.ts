// What follows from a track's descriptor holds for every track, and so for the next one too.
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { protectExclusions } from '../../cli/arguments.ts';
import { addSearchCommands } from '../../cli/commands/search.ts';
import { exclusionOf, termOf } from '../../core/engine/contract/query-text.ts';
import { descriptorOf, KEYWORDS, TRACK_NAMES } from '../../core/engine/contract/tracks.ts';
import { parseQuery } from '../../core/search/parse.ts';

test('no two tracks share a keyword', () => {
  expect(new Set(KEYWORDS).size).toBe(TRACK_NAMES.length);
});

describe.each(TRACK_NAMES)('the %s track', (track) => {
  const { keyword } = descriptorOf(track);

  test('is asked for and left out by its keyword', () => {
    const query = `a cake ${termOf(keyword, 'first steps')} ${exclusionOf(`${keyword}:best take`)}`;
    expect(parseQuery(query)).toEqual({
      steps: ['a cake'],
      excluded: [],
      terms: [
        { track, words: 'first steps', step: 0 },
        { track, words: 'best take', step: null },
      ],
    });
  });

  test('has an option of the search command, whose value may begin with a minus', () => {
    const program = new Command();
    addSearchCommands(program);
    const search = program.commands.find((command) => command.name() === 'search');
    search.parseOptions(protectExclusions(['search', `--${keyword}`, '-ish', `--${keyword}`, 'again']));
    expect(search.opts()[keyword]).toEqual(['-ish', 'again']);
  });
});
