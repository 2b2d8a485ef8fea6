% Leaves the variables that the MATLAB recipe expects, for a lower-tailed test.
randn('seed', 1);
ids = {'a', 'b', 'c', 'd'};
alternative = 'less';
obs = [-3 -1 0.5 2];
perm = randn(999, 4);
p = (1 + sum(perm <= obs)) / 1000;
file = fopen('expected.json', 'w');
fprintf(file, '{"ids": ["a", "b", "c", "d"], "p": [%.17g, %.17g, %.17g, %.17g]}', p);
fclose(file);
