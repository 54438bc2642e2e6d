// Times LEMON's MaxWeightedMatching on one graph, with 64-bit weights.
//
//   g++ -O3 -DNDEBUG -o lemon benchmarks/lemon.cpp     (needs Debian's liblemon-dev)
//   ./lemon graph.txt        or        ./lemon < graph.txt
//
// Input:  "n m", then m lines "u v weight", with the nodes numbered from 0.
//         Several graphs may follow one another.
// Output: one line for each graph, "optimum seconds peak_bytes": the weight of the matching, the
//         CPU time of run() alone, and the peak resident memory of the process so far.

#include <lemon/matching.h>
#include <lemon/smart_graph.h>
#include <sys/resource.h>

#include <cstdio>
#include <ctime>

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<long long>;

// On Linux getrusage also counts what the parent held when it forked, so VmHWM comes first.
static long long peak_bytes() {
    long long kilobytes = 0;
    if (FILE *status = std::fopen("/proc/self/status", "r")) {
        char line[256];
        while (std::fgets(line, sizeof line, status)) std::sscanf(line, "VmHWM: %lld", &kilobytes);
        std::fclose(status);
        return 1024 * kilobytes;
    }
    rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;  // bytes on macOS
}

static bool solve(FILE *input, int n, int m) {
    Graph graph;
    graph.reserveNode(n);
    graph.reserveEdge(m);
    for (int i = 0; i < n; i++) graph.addNode();
    Weights weights(graph);
    for (int i = 0; i < m; i++) {
        int u, v;
        long long weight;
        if (std::fscanf(input, "%d %d %lld", &u, &v, &weight) != 3) return false;
        if (u < 0 || v < 0 || u >= n || v >= n) return false;
        weights[graph.addEdge(graph.nodeFromId(u), graph.nodeFromId(v))] = weight;
    }
    lemon::MaxWeightedMatching<Graph, Weights> matching(graph, weights);
    std::clock_t began = std::clock();
    matching.run();
    double seconds = double(std::clock() - began) / CLOCKS_PER_SEC;
    std::printf("%lld %.6f %lld\n", matching.matchingWeight(), seconds, peak_bytes());
    return true;
}

int main(int argc, char **argv) {
    FILE *input = argc > 1 ? std::fopen(argv[1], "r") : stdin;
    if (!input) {
        std::perror(argv[1]);
        return 2;
    }
    int n, m, fields;
    while ((fields = std::fscanf(input, "%d %d", &n, &m)) != EOF) {
        if (fields != 2 || n < 0 || m < 0 || !solve(input, n, m)) {
            std::fputs("expected \"n m\", then m lines \"u v weight\" with 0 <= u, v < n\n", stderr);
            return 2;
        }
    }
}
