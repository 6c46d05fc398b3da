import { shuffled } from "./figures.js";
import { ROWS } from "./rows.js";
import { hasRow, selection } from "./selection.js";

/**
 * Lets the apps take turns at each row, so that a machine's drift hits all alike. Every row is warmed up before any is
 * timed, since a real server's code has seen all its routes. It gives each round's time, as `samples[row][app][round]`.
 */
export async function takeTurns(apps, time, { warmUps, rounds }) {
  const samples = Object.fromEntries(selection.rows.map((row) => [row, {}]));
  for (let round = -warmUps; round < (selection.rounds ?? rounds); round++) {
    for (const row of selection.rows) {
      for (const app of shuffled(apps.filter((app) => hasRow(app, row)))) {
        const micros = await time(app, ROWS[row]);
        samples[row][app] ??= [];
        if (round >= 0) samples[row][app].push(micros);
      }
    }
  }
  return samples;
}
