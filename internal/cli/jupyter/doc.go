// Package jupyter sets up the GoNB kernel and Jupyter in the user's cache
// folder, and opens and runs notebooks with them. environment.md says what goes
// where.
package jupyter
