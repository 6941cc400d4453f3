// Package figure draws frames and graphs: lines, points, error bands, heatmaps,
// networks and panels of them. A figure shows in a notebook, and saves as SVG,
// PNG or PDF.
//
// [Plot] is the whole job in one call. For more, start from [Line], [Scatter],
// [Heatmap], [Graph] or [Panels], chain methods, and end with [Figure.Show] or
// [Figure.Save]:
//
//	figure.Line(bound, "q_tilde", "rate").
//		Scatter(simulated, "q_tilde", "rate").Band("ci_low", "ci_high").
//		VLine(0.5, "customary").
//		Show()
//
// Labels are plain Unicode, such as q̃, η₂ or 10⁻³. A mistake travels with the
// figure, as it does with a frame, until Show or Save fails the cell.
package figure
