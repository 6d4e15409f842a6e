// Tests of outages and frozen peers mostly wait for timeouts, so more run at once than a small
// machine has cores.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]
