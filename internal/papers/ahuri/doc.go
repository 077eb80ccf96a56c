// Package ahuri is the housing microsimulation of Wood, Flatau and Watson
// (2002). From samples of investors, rental properties and households it
// measures the rent that each landlord needs, the rent that each household
// would pay before buying, and how taxes move them. Prices do not respond.
//
// [New] prepares an [Economy], whose methods are the paper's analyses. The
// closed forms are in package usercost and the tax and benefit law in taxben.
package ahuri
