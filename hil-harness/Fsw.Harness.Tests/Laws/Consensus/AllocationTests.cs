using Fsw.Core.Formation.Consensus;

namespace Fsw.Harness.Tests.Laws.Consensus;

[TestClass]
public sealed class AllocationTests
{
    [TestMethod]
    public void ThePapersFirstGuessEndsInThePapersDecision()
    {
        // Craft 1 and 3 begin with two estimators each.
        var craft = Share([(1, 0, 0.8), (1, 2, 0.8), (3, 2, 0.8), (3, 4, 0.8)], 5, lossShare: 0, new(1, 0));

        CollectionAssert.AreEqual(new[] { (0, 1), (1, 2), (3, 2), (4, 3) }, Estimated(craft));
    }

    [TestMethod]
    public void EveryLinkOfAnyConnectedGraphGetsExactlyOneEstimatorThroughLostNews()
    {
        var (before, after) = (0, 0);
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new SeededRandom(seed, 0);
            var count = 2 + random.Below(ConsensusLayout.MaxCraft - 1);
            var links = RandomGraph(count, random);
            var estimated = Estimated(Share(links, count, lossShare: seed % 3 * 0.2, random));

            CollectionAssert.AreEquivalent(
                links.Select(link => (Math.Min(link.A, link.B), Math.Max(link.A, link.B))).ToArray(),
                estimated.Select(link => (Math.Min(link.Owner, link.Other), Math.Max(link.Owner, link.Other))).ToArray(),
                $"seed {seed}");
            before += links.CountBy(link => link.A).Sum(load => load.Value * load.Value);
            after += estimated.CountBy(link => link.Owner).Sum(load => load.Value * load.Value);
        }

        Assert.IsLessThan(0.9 * before, after, "The squared loads must be more even than the first guesses left them.");
    }

    [TestMethod]
    public void AnExactTieGoesToTheLowerNumber()
    {
        Neighbour lower = new(1, 1, firstGuessHere: true), upper = new(0, 1, firstGuessHere: true);
        lower.Share = upper.Share = ConsensusLayout.WholeShare / 2;

        CollectionAssert.AreEqual(new[] { (0, 1) }, Estimated(Exchange([[lower], [upper]], lossShare: 0, new(1, 0))));
    }

    /// <summary>A random tree with random further links. Each link's first end has the first guess.</summary>
    private static List<(int A, int B, double Weight)> RandomGraph(int count, SeededRandom random)
    {
        List<(int A, int B, double Weight)> links = [];
        bool TryAdd(int a, int b)
        {
            bool Full(int craft) => links.Count(link => link.A == craft || link.B == craft) == ConsensusLayout.MaxLinks;
            if (a == b || Full(a) || Full(b) || links.Exists(link => (link.A, link.B) == (a, b) || (link.A, link.B) == (b, a)))
                return false;
            links.Add(random.Below(2) == 0 ? (a, b, random.Uniform(0.1, 1)) : (b, a, random.Uniform(0.1, 1)));
            return true;
        }

        for (var craft = 1; craft < count;)
            craft += TryAdd(craft, random.Below(craft)) ? 1 : 0;
        for (var more = random.Below(2 * count); more > 0; more--)
            TryAdd(random.Below(count), random.Below(count));
        return links;
    }

    private static Neighbour[][] Share(List<(int A, int B, double Weight)> links, int count, double lossShare, SeededRandom random) => Exchange(
        [.. Enumerable.Range(0, count).Select(self => links.Where(link => link.A == self || link.B == self).Select(link => new Neighbour(link.A + link.B - self, link.Weight, link.A == self)).ToArray())],
        lossShare,
        random);

    private static Neighbour[][] Exchange(Neighbour[][] craft, double lossShare, SeededRandom random)
    {
        EstimatorAllocation[] allocations = [.. craft.Select((neighbours, self) => new EstimatorAllocation(self, craft.Length, neighbours))];
        int[][] news = [.. craft.Select(_ => new int[ConsensusLayout.MaxLinks])];
        for (var round = 0; round < 3 * EstimatorAllocation.Rounds; round++)
        {
            foreach (var (self, allocation) in allocations.Index())
                allocation.Tell(news[self], 0);
            foreach (var (self, allocation) in allocations.Index())
            {
                foreach (var neighbour in craft[self].Where(_ => random.Uniform() >= lossShare))
                    allocation.Hear(neighbour, news[neighbour.Number], 0);
            }
        }

        return craft;
    }

    private static (int Owner, int Other)[] Estimated(Neighbour[][] craft) =>
        [.. craft.SelectMany((neighbours, self) => neighbours.Where(neighbour => neighbour.EstimatedHere).Select(neighbour => (self, neighbour.Number)))];
}
