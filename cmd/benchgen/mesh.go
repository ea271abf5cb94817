package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"benchgen/netlist/compile"
)

func init() { register(meshCommand) }

func meshCommand() *cobra.Command {
	var dir string
	cmd := &cobra.Command{
		Use:   "mesh MATRIX -o DIR",
		Short: "Build a matrix as a mesh of splitters and phases, and write its folder",
		Long: `Build a matrix as a mesh of splitters and phases, and write its folder.

Output k is row k times the input amplitudes. The matrix may be orthogonal, unitary, rectangular or lossy.
MATRIX is a CSV or xlsx file; a .npy, .npz, .mat, JSON or HDF5 file, with :NAME after it to pick an array;
or text from NumPy, MATLAB, Octave, Julia, Mathematica, SymPy, Perceval or LaTeX.`,
		Example: `  benchgen mesh unitary.npy -o out/mesh
  benchgen mesh weights.xlsx --scheme reck --scale fit -o out/weights`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if dir == "" {
				return usage("name the output folder with -o")
			}
			if args[0] == "" {
				return usage("name the matrix's file")
			}
			spec := compile.Spec{Matrix: args[0]}
			if err := applyFlags(cmd, meshFlags, &spec); err != nil {
				return err
			}
			return buildInto(cmd, spec, dir)
		},
	}
	cmd.Flags().StringVarP(&dir, "out", "o", "", "the `folder` to write")
	addSpecFlags(cmd, meshFlags)
	return cmd
}

func meshFlags(f *pflag.FlagSet, s *compile.Spec) {
	f.StringVar(&s.Mesh.Scheme, "scheme", s.Mesh.Scheme, "the mesh's pattern: clements (default) or reck")
	f.StringVar(&s.Mesh.As, "as", s.Mesh.As, "auto (default: decide from the digits), unitary (repair it) or lossy (build it as it is)")
	f.StringVar((*string)(&s.Mesh.Scale), "scale", string(s.Mesh.Scale), "multiply the matrix by this; fit makes its largest singular value 1")
	f.StringVar(&s.Mesh.Sheet, "sheet", s.Mesh.Sheet, "the sheet to read, where a workbook has several")
	f.StringVar(&s.Mesh.Shifters, "shifters", s.Mesh.Shifters, "needed (default), or all: a phase shifter at every splitter and output, so that a calibration can correct the leaks")
	hardwareFlags(f, s)
}
