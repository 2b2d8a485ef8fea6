import path from 'node:path';
import type { Results } from '../../src/study/results/results';
import { Analyzer, type AnalyzerOptions } from '../../src/study/run/analyzer';
import type { RunObserver } from '../../src/study/run/pipeline';
import type { StudyRequest } from '../../src/study/source/setup';

/** Analyses a file once. `dispose` removes any temporary copy that reading it needed. */
export async function analyzeFile(
  request: StudyRequest,
  options: AnalyzerOptions & RunObserver = {},
): Promise<Results & { dispose(): void }> {
  const analyzer = new Analyzer(options);
  try {
    const results = await analyzer.analyze({ ...request, path: path.resolve(request.path) }, options);
    return Object.assign(results, { dispose: () => analyzer.dispose() });
  } catch (error) {
    analyzer.dispose();
    throw error;
  }
}
