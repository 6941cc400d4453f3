package show

import (
	"math"
	"slices"
	"strconv"

	"pushsum/internal/numeric/spacing"
	"pushsum/internal/output/notebook"
)

// sliderSteps is the number of steps from one end of a slider to the other.
const sliderSteps = 100

// Controls are the sliders and menus of [Explore]. Each method returns its
// control's present value. A control is known by its label, and must be asked
// for on the first run.
type Controls struct {
	list    []notebook.Control
	started bool
}

// Explore runs draw, and runs it again whenever the reader moves a control that
// it asked for, replacing the tables and figures that it showed. The cell runs
// until the reader presses Done, interrupts it or reloads the page. With no
// browser attached, Explore shows the first run's output and returns.
//
// When the reader cancels a slow run or moves on from it, the toolkit's calls in
// it return errors, and what it showed is dropped.
//
// An error in the first run fails the cell. A later one is shown in place of
// the output, and the controls stay. A graph's notes stay above the output.
func Explore(draw func(*Controls)) {
	if draw == nil {
		failf("Explore has a nil function, but needs one that draws")
	}
	var controls Controls
	run := func() { draw(&controls) }
	first := Must(notebook.Capture(run))
	if len(controls.list) == 0 {
		failf("the function given to Explore asks for no control, but needs a Slider, LogSlider or Choice")
	}
	controls.started = true
	var lasting lastingOutputs
	notebook.Interact(controls.list, lasting.above(first), func() []notebook.Output {
		outputs, err := notebook.Capture(run)
		if err != nil {
			outputs = append(outputs, notebook.Note(notebook.Bad, err.Error(), ""))
		}
		return lasting.above(outputs)
	})
}

// lastingOutputs are those that no later run shows again.
type lastingOutputs []notebook.Output

// above returns a run's outputs, after the lasting ones of all runs so far.
func (l *lastingOutputs) above(outputs []notebook.Output) []notebook.Output {
	var passing []notebook.Output
	for _, out := range outputs {
		if out.Lasting {
			*l = append(*l, out)
		} else {
			passing = append(passing, out)
		}
	}
	return slices.Concat(*l, passing)
}

// Choice is a menu, which starts at its first option.
func (c *Controls) Choice(label string, options ...string) string {
	if len(options) == 0 {
		failf("the choice %q has no options, but needs at least one", label)
	}
	return c.value(notebook.Control{Label: label, Options: options})
}

// Slider runs from low to high in about a hundred round steps, and starts at start.
func (c *Controls) Slider(label string, low, high, start float64) float64 {
	checkSlider(label, low, high, start)
	step := math.Pow(10, math.Round(math.Log10((high-low)/sliderSteps)))
	var stops []float64
	for i := range int((high-low)/step) + 1 {
		stops = append(stops, spacing.Round((math.Ceil(low/step)+float64(i))*step, 12))
	}
	return c.slider(label, low, high, start, stops)
}

// LogSlider is a Slider whose steps are equal ratios, so low must be positive.
func (c *Controls) LogSlider(label string, low, high, start float64) float64 {
	checkSlider(label, low, high, start)
	stops := Logspace(low, high, sliderSteps+1)
	for i, stop := range stops {
		stops[i] = spacing.Round(stop, 2+max(0, int(-math.Log10(math.Log10(high/low)))))
	}
	return c.slider(label, low, high, start, stops)
}

func checkSlider(label string, low, high, start float64) {
	if !(low <= start && start <= high && high-low > 1e-300) || math.IsInf(high-low, 0) {
		failf("the slider %q runs from %v to %v and starts at %v, but needs finite low < high with the start between them", label, low, high, start)
	}
}

func (c *Controls) slider(label string, low, high, start float64, stops []float64) float64 {
	stops = slices.DeleteFunc(append(stops, low, high, start), func(x float64) bool { return !(x >= low && x <= high) })
	slices.Sort(stops)
	stops = slices.Compact(stops)
	control := notebook.Control{Label: label, Slider: true, Position: slices.Index(stops, start)}
	for _, stop := range stops {
		control.Options = append(control.Options, strconv.FormatFloat(stop, 'g', -1, 64))
	}
	return Must(strconv.ParseFloat(c.value(control), 64))
}

func (c *Controls) value(control notebook.Control) string {
	for _, known := range c.list {
		if known.Label == control.Label {
			return known.Options[known.Position]
		}
	}
	if c.started {
		failf("the control %q is new, but every control must be asked for on the first run", control.Label)
	}
	c.list = append(c.list, control)
	return control.Options[control.Position]
}
