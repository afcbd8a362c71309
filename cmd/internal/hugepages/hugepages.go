// Package hugepages, once imported, asks Linux to keep the start of the heap in huge pages. In a
// virtual machine, faulting in small ones can take a third of an analysis.
//
// It imports next to nothing, so that it runs before the packages whose tables fill the heap.
package hugepages
