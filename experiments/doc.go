// Package experiments holds the evaluation of the paper that heatsweep
// implements: Sun, Stolf, Pierson and Da Costa, arXiv 1410.3104.
//
// [PaperSpecs] gives the sweeps to run. From their result folder,
// [ReportPaper] draws the 13 figures and judges the 22 claims.
package experiments
