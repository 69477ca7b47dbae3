// The switches that swap an operator. They need generics, so a module before Go 1.18 does not get this file.
package probe

import testwardenFmt "fmt"

type testwardenNumber interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr | ~float32 | ~float64
}

// False for what JSON cannot hold, and for numbers too long to read.
func testwardenIsShown(number float64) bool { return -1e15 < number && number < 1e15 }

func testwardenCompare[T testwardenNumber](id int, from, to string, left, right T) bool {
	apply := func(operator string) bool {
		return left < right && operator[0] == '<' || left > right && operator[0] == '>' || left == right && len(operator) == 2
	}
	if testwardenOn(id) {
		return apply(to)
	}
	testwardenUpdate(id, func(hit *testwardenHit) (bool, string) {
		side, nearest, distance := "above", &hit.above, float64(left)-float64(right)
		if distance < 0 {
			side, nearest, distance = "below", &hit.below, -distance
		}
		// Only a much nearer pair is worth a line, or a loop would write one in each turn.
		isNearer := *nearest == 0 || distance <= *nearest/2
		if distance == 0 || !isNearer || !testwardenIsShown(float64(left)) || !testwardenIsShown(float64(right)) {
			return false, ""
		}
		*nearest = distance
		return true, testwardenFmt.Sprintf(`,%q:[%v,%v]`, side, float64(left), float64(right))
	})
	return testwardenTruth(id, apply(to), apply(from))
}

func testwardenCalculate[T testwardenNumber](id int, from, to string, left, right T) T {
	apply := func(operator string) T {
		switch operator {
		case "+":
			return left + right
		case "-":
			return left - right
		case "*":
			return left * right
		case "/":
			return left / right
		}
		return left - left/right*right
	}
	if testwardenOn(id) {
		return apply(to)
	}
	result := apply(from)
	if to == "/" && right == 0 {
		testwardenNote(id, "differs", func() string { return "" })
	} else if other := apply(to); other != result {
		testwardenNote(id, "differs", func() string {
			if !testwardenIsShown(float64(result)) || !testwardenIsShown(float64(other)) {
				return ""
			}
			return testwardenFmt.Sprintf(`,"original":%v,"mutated":%v`, float64(result), float64(other))
		})
	}
	return result
}

func testwardenChoose[T comparable](id int, mutated, original T) T {
	if testwardenOn(id) {
		return mutated
	}
	if mutated != original {
		testwardenNote(id, "differs", func() string { return "" })
	}
	return original
}
