// What instrumented Go calls. testwarden puts this file into each package that has switches, under that package's name.
// A switch that is on gives its variant. One that is off gives the original, and may record that it was reached and
// whether the variant would have given another value.
package probe

import (
	testwardenFmt "fmt"
	testwardenOS "os"
	testwardenStrings "strings"
	testwardenSync "sync"
)

type testwardenHit struct {
	count        int
	effect       string
	below, above float64
}

var (
	testwardenLock                     testwardenSync.Mutex
	testwardenHits                     = map[int]*testwardenHit{}
	testwardenActiveHits               int
	testwardenRecords                  = testwardenOS.Getenv("TESTWARDEN_RECORDS") != ""
	testwardenHitLimit, testwardenIsOn = testwardenReadSwitches()
	testwardenEvents, _                = testwardenOS.OpenFile(testwardenOS.Getenv("TESTWARDEN_EVENTS"), testwardenOS.O_APPEND|testwardenOS.O_WRONLY, 0)
)

// The variable holds the hit limit, and then the switches that are on.
func testwardenReadSwitches() (int, map[int]bool) {
	limit, isOn := 0, map[int]bool{}
	for index, field := range testwardenStrings.Fields(testwardenOS.Getenv("TESTWARDEN_SWITCHES")) {
		number := 0
		testwardenFmt.Sscan(field, &number)
		if index == 0 {
			limit = number
		} else {
			isOn[number] = true
		}
	}
	return limit, isOn
}

// A Go program has no hook at its exit, so whatever is new about a switch is written at once.
func testwardenUpdate(id int, update func(hit *testwardenHit) (isNew bool, fields string)) {
	if !testwardenRecords {
		return
	}
	testwardenLock.Lock()
	defer testwardenLock.Unlock()
	hit := testwardenHits[id]
	if hit == nil {
		hit = &testwardenHit{effect: "same"}
		testwardenHits[id] = hit
	}
	if isNew, fields := update(hit); isNew {
		const format = `{"event":"hit","id":%d,"file":null,"test":null,"count":%d,"effect":%q%s}` + "\n"
		testwardenFmt.Fprintf(testwardenEvents, format, id, hit.count, hit.effect, fields)
	}
}

func testwardenNote(id int, effect string, fields func() string) {
	testwardenUpdate(id, func(hit *testwardenHit) (bool, string) {
		if hit.effect == "differs" || hit.effect == effect {
			return false, ""
		}
		hit.effect = effect
		return true, fields()
	})
}

func testwardenOn(id int) bool {
	testwardenUpdate(id, func(hit *testwardenHit) (bool, string) {
		hit.count++
		return hit.count == 1 || hit.count >= 1024 && hit.count&(hit.count-1) == 0, ""
	})
	if !testwardenIsOn[id] {
		return false
	}
	testwardenLock.Lock()
	defer testwardenLock.Unlock()
	if testwardenActiveHits++; testwardenActiveHits >= testwardenHitLimit {
		testwardenFmt.Fprintln(testwardenEvents, `{"event":"hit-limit"}`)
		testwardenOS.Exit(1)
	}
	return true
}

// For a variant whose effect cannot be seen without running it.
func testwardenRuns(id int) bool {
	testwardenNote(id, "unknown", func() string { return "" })
	return testwardenOn(id)
}

func testwardenTruth(id int, forced, value bool) bool {
	if value != forced {
		testwardenNote(id, "differs", func() string {
			return testwardenFmt.Sprintf(`,"original":%t,"mutated":%t`, value, forced)
		})
	}
	return value
}
