# Runs one tool on seeded data, and leaves the variables that its recipe expects. Arguments: the tool and its variant.
tool <- commandArgs(TRUE)[1]
variant <- commandArgs(TRUE)[2]
set.seed(1)
ids <- NULL
if (tool == "vegan") {
  suppressMessages(library(vegan))
  data(dune, dune.env)
  d <- vegdist(dune)
  shuffled <- function(alternative) oecosimu(dune > 0, nestedchecker, "r00", nsimul = 499, alternative = alternative)
  fit <- switch(variant,
    adonis2 = adonis2(dune ~ Management + A1, dune.env, by = "terms"),
    anosim = anosim(d, dune.env$Use),
    mantel = mantel(d, dist(dune.env$A1)),
    mrpp = mrpp(d, dune.env$Use),
    protest = protest(rda(dune), dune.env$A1),
    cca = permutest(cca(dune ~ A1, dune.env), permutations = 499),
    betadisper = permutest(betadisper(d, dune.env$Management), pairwise = TRUE),
    oecosimu = shuffled("two.sided"),
    `oecosimu-less` = shuffled("less"),
    permustats = permustats(tested <- shuffled("two.sided")))
  p <- switch(variant,
    adonis2 = head(fit$`Pr(>F)`, 2),
    mrpp = fit$Pvalue,
    cca = (sum(fit$F.perm >= fit$F.0) + 1) / 500,
    betadisper = c(fit$tab$`Pr(>F)`[1], fit$pairwise$permuted),
    oecosimu = , `oecosimu-less` = fit$oecosimu$pval,
    permustats = tested$oecosimu$pval,
    fit$signif)
} else if (tool == "qtl") {
  library(qtl)
  data(hyper)
  cross <- calc.genoprob(subset(hyper, chr = c(1, 4, 6, 15)))
  scan <- scanone(cross, method = "hk")
  perms <- scanone(cross, method = "hk", n.perm = 1000, verbose = FALSE)
  ids <- rownames(scan)
  p <- sapply(scan$lod, function(lod) mean(perms >= lod))
} else {
  ids <- paste("gene", 1:8)
  alternative <- variant
  obs <- setNames(c(3, -3, 1, -1, 0.5, -0.5, 0.1, 2) * 1e-13, ids)
  perm <- matrix(rnorm(999 * 8, 0, 1e-13), 999)
  extremity <- switch(variant, greater = identity, less = `-`, abs)
  compared <- if (tool == "maxima") matrix(apply(abs(perm), 1, max), 999, 8) else extremity(perm)
  p <- unname((1 + rowSums(t(compared) >= extremity(obs))) / 1000)
  write.csv(data.frame(test = ids, observed = obs, p_value = p), "table.csv", row.names = FALSE)
}
jsonlite::write_json(list(ids = ids, p = unname(p)), "expected.json", digits = NA, null = "null")
