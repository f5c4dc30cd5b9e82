// The bound on the answers that another host can make this one hold.
import { expect, test } from 'vitest';
import { ControlLink } from '../../../../hosts/system/ncp/control-link.js';
import { Kernel, Trace } from '../../../../sim/index.js';

function flooded() {
  const kernel = new Kernel();
  const link = new ControlLink({ address: 1, kernel, trace: new Trace(kernel), options: {} }, 2);
  for (let count = 0; count < 9000; count++) link.push({ op: 'ERP', data: 0 });
  return link;
}

function sentBy(link) {
  const sent = [];
  for (let message = link.take('agreed'); message; message = link.take('agreed')) sent.push(...message.opcodes);
  return sent;
}

test('no more than 8,192 answers wait, and our own ECO waits behind them', () => {
  const link = flooded();
  link.push({ op: 'ECO', data: 0 });
  expect(sentBy(link)).toEqual([...Array(8192).fill('ERP'), 'ECO']);
});

test('a reset makes room for answers again', () => {
  const link = flooded();
  link.clear(false);
  link.push({ op: 'ERP', data: 0 });
  expect(sentBy(link)).toEqual(['ERP']);
});
