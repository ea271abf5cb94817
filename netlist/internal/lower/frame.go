package lower

import "math"

// frame is a matrix on one mode's (x, p), with determinant 1.
type frame [2][2]float64

var identity = frame{{1, 0}, {0, 1}}

// rounding is the size below which an angle, or a frame's departure from another, is rounding error.
const rounding = 1e-13

// rotation is the action of a phase.
func rotation(phi float64) frame {
	sin, cos := math.Sincos(phi)
	// Quarter turns are exact, so that x and p do not leak into each other along a sequence.
	if math.Abs(sin*cos) < rounding/100 {
		sin, cos = math.Round(sin), math.Round(cos)
	}
	return frame{{cos, -sin}, {sin, cos}}
}

func squeeze(xGain float64) frame { return frame{{xGain, 0}, {0, 1 / xGain}} }

// after is g followed by f.
func (f frame) after(g frame) frame {
	var product frame
	for i := range 2 {
		for j := range 2 {
			product[i][j] = f[i][0]*g[0][j] + f[i][1]*g[1][j]
		}
	}
	return product
}

func (f frame) inverse() frame { return frame{{f[1][1], -f[0][1]}, {-f[1][0], f[0][0]}} }

// angle is that of the rotation in f, after its pure squeeze.
func (f frame) angle() float64 { return math.Atan2(f[1][0]-f[0][1], f[0][0]+f[1][1]) }

// stretch is the greater singular value, at least 1.
func (f frame) stretch() float64 {
	return (math.Hypot(f[0][0]+f[1][1], f[1][0]-f[0][1]) + math.Hypot(f[0][0]-f[1][1], f[1][0]+f[0][1])) / 2
}

func (f frame) isRotation() bool { return f.stretch() < 1+rounding }

// narrowAxis is the direction, within a quarter turn of x, that f shrinks most.
func (f frame) narrowAxis() float64 {
	xx, pp := f[0][0]*f[0][0]+f[1][0]*f[1][0], f[0][1]*f[0][1]+f[1][1]*f[1][1]
	xp := f[0][0]*f[0][1] + f[1][0]*f[1][1]
	return math.Atan2(-2*xp, pp-xx) / 2
}

func (f frame) near(g frame) bool {
	return math.Abs(f[0][0]-g[0][0])+math.Abs(f[0][1]-g[0][1])+math.Abs(f[1][0]-g[1][0])+math.Abs(f[1][1]-g[1][1]) < 10*rounding
}

// quadrature returns gain and phi such that the gate's quadrature at angle is gain times the beam's at phi.
func (f frame) quadrature(angle float64) (gain, phi float64) {
	row := rotation(-angle).after(f.inverse())[0]
	gain = math.Hypot(row[0], row[1])
	if row[0] < -rounding*gain || row[0] <= rounding*gain && row[1] < 0 {
		gain = -gain
	}
	return gain, math.Atan2(row[1]/gain, row[0]/gain)
}
