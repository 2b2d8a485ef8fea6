import { describe, expect, it, vi } from 'vitest';
import { decode, encode } from '../../../src/present/encoding';
import { dispatch } from '../../../src/protocol/dispatch';
import { oneAtATime } from '../../../src/protocol/one-at-a-time';
import { PANEL_REQUESTS } from '../../../src/protocol/panel';

describe('messages to a webview', () => {
  it('keep NaN and infinities, and leave look-alike text alone', () => {
    const value = { logP: -Infinity, curve: [NaN, Infinity, 1e-320], id: '{"$number":"NaN"}', none: null };
    expect(decode(encode(value))).toEqual(value);
  });
});

describe('messages from a webview', () => {
  it('reach their handler once checked', async () => {
    const message = { id: 1, name: 'applyThreshold', params: { token: 't', exceedances: 50, extra: 1 } };
    expect(await dispatch(message, PANEL_REQUESTS, { applyThreshold: (params) => params })).toEqual({
      kind: 'reply',
      id: 1,
      value: { token: 't', exceedances: 50 },
    });
  });

  it.each([
    ['run', { command: 'notOurs' }],
    ['applyThreshold', { token: 't', exceedances: 2.5 }],
    ['applyThreshold', null],
    ['constructor', {}],
  ])('are refused with a reply when %s gets %j', async (name, params) => {
    const handler = vi.fn();
    expect(await dispatch({ id: 2, name, params }, PANEL_REQUESTS, { [name]: handler })).toMatchObject({
      kind: 'error',
      id: 2,
    });
    expect(handler).not.toHaveBeenCalled();
  });

  it('are ignored when they are no request', async () => {
    expect(await dispatch('ready', PANEL_REQUESTS, {})).toBeUndefined();
  });

  it('get a reply when their handler throws', async () => {
    const ready = () => Promise.reject(new Error('The disk is full.'));
    expect(await dispatch({ id: 3, name: 'ready', params: null }, PANEL_REQUESTS, { ready })).toEqual({
      kind: 'error',
      id: 3,
      message: 'The disk is full.',
    });
  });
});

describe('oneAtATime', () => {
  it('turns a burst into one more run, even after a failure', async () => {
    const [task, onError] = [vi.fn().mockRejectedValueOnce(new Error('first')).mockResolvedValue(undefined), vi.fn()];
    const trigger = oneAtATime(task, onError);
    for (let i = 0; i < 1000; i++) trigger();
    await new Promise((resolve) => setTimeout(resolve));
    expect([task.mock.calls.length, onError.mock.calls.length]).toEqual([2, 1]);
  });
});
