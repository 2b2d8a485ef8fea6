import {
  beta, chiSquare, correlation, fisher, folded, gamma, gumbel, laplace, logistic, lognormal, maximum, mixture, noncentralChiSquare, normal,
  pareto, powered, quadraticForm, scaled, student, weibull,
} from './continuous-laws';
import {
  binomial, dataSet, discrete, groupSum, hypergeometric, inversions, negativeBinomial, poisson, pooledT, ranks, signFlips, smirnov, squared,
  twoSided,
} from './discrete-laws';
import { type Family, family } from './family';

/** The prior and the misfits were chosen on these. */
export function developmentFamilies(): Family[] {
  return [
    family('normal', 'light', normal),
    family('abs normal', 'light', folded(normal)),
    family('abs normal, off centre', 'light', folded(normal, 0.7)),
    family('chi(5)', 'light', powered(chiSquare(5), 0.5)),
    family('Weibull(1.5)', 'light', weibull(1.5)),
    family('chi-square(1)', 'exponential', chiSquare(1)),
    family('exponential', 'exponential', gamma(1)),
    family('chi-square(4)', 'exponential', chiSquare(4)),
    family('chi-square(15)', 'exponential', chiSquare(15)),
    family('Gumbel', 'exponential', gumbel),
    family('logistic', 'exponential', logistic),
    family('quadratic form, steep', 'exponential', quadraticForm([1, 0.4, 0.2, 0.1, 0.05])),
    family('t(6)', 'heavy', student(6), 4),
    family('t(12)', 'heavy', student(12), 7),
    family('t(28)', 'heavy', student(28), 15),
    family('t(60)', 'heavy', student(60), 31),
    family('abs t(10)', 'heavy', folded(student(10)), 6),
    family('abs t(22)', 'heavy', folded(student(22)), 12),
    family('abs t(48)', 'heavy', folded(student(48)), 25),
    family('F(1, 30)', 'heavy', fisher(1, 30), 16),
    family('F(2, 27)', 'heavy', fisher(2, 27), 10),
    family('F(5, 60)', 'heavy', fisher(5, 60), 11),
    family('F(4, 15)', 'heavy', fisher(4, 15), 4),
    family('lognormal(0.25)', 'heavy', lognormal(0.25)),
    family('lognormal(0.5)', 'heavy', lognormal(0.5)),
    family('lognormal(1)', 'heavy', lognormal(1)),
    family('Weibull(0.7)', 'heavy', weibull(0.7)),
    family('correlation, n = 30', 'bounded', correlation(30), 15),
    family('abs correlation, n = 60', 'bounded', folded(correlation(60)), 30),
    family('beta(2, 20)', 'bounded', beta(2, 20), 20),
    family('normal, 10% wider', 'mixture', mixture([[0.9, normal], [0.1, scaled(normal, 1.6)]])),
    family('normal, two humps', 'mixture', mixture([[0.5, normal], [0.5, scaled(normal, 1, 3)]])),
    family('chi-bar-square', 'mixture', mixture([[0.25, scaled(chiSquare(1), 1e-3)], [0.5, chiSquare(1)], [0.25, chiSquare(2)]])),
    family('Poisson(12)', 'lattice', discrete(poisson(12))),
    family('abs binomial(200, 0.5)', 'lattice', discrete(binomial(200, 0.5), twoSided)),
    family('allelic chi-square', 'lattice', discrete(hypergeometric(800, 161, 400), squared), 200),
    family('set overlap', 'lattice', discrete(hypergeometric(10000, 300, 200)), 200),
    family('rank sum, 30 + 30', 'permutation', discrete(groupSum(ranks(60), 30)), 30),
    family('abs signed rank, n = 60', 'permutation', discrete(signFlips(ranks(60)), twoSided), 60),
    family('mean difference, normal data', 'permutation', discrete(groupSum(dataSet(normal, 80, 1), 40)), 40),
    family('mean difference, skewed data, 15 + 85', 'permutation', discrete(groupSum(dataSet(gamma(1), 100, 2), 15)), 15),
    family('abs mean difference, lognormal data', 'permutation', discrete(groupSum(dataSet(lognormal(1), 80, 3), 40), twoSided), 40),
    family('abs pooled t, 25 + 25', 'permutation', pooledT(dataSet(normal, 50, 4, 25, 1.5), 25), 25),
    family('max of 10 normal', 'maximum', maximum(normal, 10)),
    family('max of 1000 abs normal', 'maximum', maximum(folded(normal), 1000)),
    family('max of 200 abs t(30)', 'maximum', maximum(folded(student(30)), 200), 16),
    family('max of 50 chi-square(1)', 'maximum', maximum(chiSquare(1), 50)),
  ];
}

/** Scored only once the model was fixed. Several are of forms that neither the model nor the families above contain. */
export function heldOutFamilies(): Family[] {
  return [
    family('Rayleigh', 'light', weibull(2)),
    family('Weibull(3)', 'light', weibull(3)),
    family('abs normal, far off centre', 'light', folded(normal, 2)),
    family('gamma(0.3)', 'exponential', gamma(0.3)),
    family('gamma(3.5)', 'exponential', gamma(3.5)),
    family('chi-square(40)', 'exponential', chiSquare(40)),
    family('Laplace', 'exponential', laplace),
    family('abs logistic', 'exponential', folded(logistic)),
    family('noncentral chi-square(2, 4)', 'exponential', noncentralChiSquare(2, 4)),
    family('quadratic form, flat', 'exponential', quadraticForm([1, 0.8, 0.6, 0.5, 0.4, 0.3])),
    family('t(4)', 'heavy', student(4), 3),
    family('t(9)', 'heavy', student(9), 5),
    family('t(38)', 'heavy', student(38), 20),
    family('abs t(16)', 'heavy', folded(student(16)), 9),
    family('F(2, 57)', 'heavy', fisher(2, 57), 20),
    family('F(8, 25)', 'heavy', fisher(8, 25), 4),
    family('lognormal(0.7)', 'heavy', lognormal(0.7)),
    family('Pareto(0.15)', 'heavy', pareto(0.15)),
    family('correlation, n = 18', 'bounded', correlation(18), 9),
    family('correlation, n = 100', 'bounded', correlation(100)),
    family('beta(5, 12)', 'bounded', beta(5, 12), 12),
    family('abs normal, 30% wider', 'mixture', folded(mixture([[0.7, normal], [0.3, scaled(normal, 2)]]))),
    family('normal, 5% shifted', 'mixture', mixture([[0.95, normal], [0.05, scaled(normal, 1, 2.5)]])),
    family('binomial(100, 0.1)', 'lattice', discrete(binomial(100, 0.1))),
    family('negative binomial', 'lattice', discrete(negativeBinomial(3, 0.7))),
    family('2×2 chi-square', 'lattice', discrete(hypergeometric(500, 140, 170), squared), 170),
    family('Kolmogorov–Smirnov, 80 + 80', 'permutation', discrete(smirnov(80)), 80),
    family('Kendall, n = 40', 'permutation', discrete(inversions(40)), 20),
    family('abs rank sum, 20 + 60', 'permutation', discrete(groupSum(ranks(80), 20), twoSided), 20),
    family('sign flips, t(5) data', 'permutation', discrete(signFlips(dataSet(folded(student(5)), 70, 5))), 70),
    family('abs pooled t, skewed data, 20 + 50', 'permutation', pooledT(dataSet(gamma(2), 70, 6, 20, 2), 20), 20),
    family('max of 30 F(3, 50)', 'maximum', maximum(fisher(3, 50), 30), 13),
    family('max of 20,000 normal', 'maximum', maximum(normal, 20000)),
    family('max of 5 abs t(40)', 'maximum', maximum(folded(student(40)), 5), 21),
  ];
}

/** Chosen to show where the model fails. They count towards no total. */
export function hardFamilies(): Family[] {
  return [
    family('normal, 0.5% three times wider', 'mixture', mixture([[0.995, normal], [0.005, scaled(normal, 3)]])),
    family('Cauchy', 'heavy', student(1), 2),
    family('uniform', 'bounded', beta(1, 1)),
    family('Poisson(1)', 'lattice', discrete(poisson(1))),
  ];
}
