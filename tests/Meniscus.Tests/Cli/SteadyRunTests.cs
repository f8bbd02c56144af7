namespace Meniscus.Tests.Cli;

public class SteadyRunTests : CommandTest
{
    private const string Steady =
        "--set domain.follow=true --set outer.viscosity=100 --set time={end=500,until=steady}";

    [Fact]
    public void ARunSaysWhetherItBecameSteady()
    {
        Expect(0, Steady);
        Assert.True(Summary().GetProperty("steady").GetBoolean());
        Assert.Contains("has become steady", Output);
        Expect(0, Steady + " --set time.end=0.5", "short");
        Assert.False(Summary("short").GetProperty("steady").GetBoolean());
        Assert.Contains("not steady", Output);
        Assert.Contains("not steady", Read("short/report.html"));
    }

    [Fact]
    public void AResumedRunBecomesSteadyAtTheSameStep()
    {
        const string Framed = Steady + " --set output.every=2";
        Expect(0, Framed, "whole");
        Expect(0, Framed + " --set time.end=24");
        Expect(0, Framed + " --resume");
        Assert.Equal(Read("whole/series.csv"), Read("out/series.csv"));
    }

    [Fact]
    public void CheckSuggestsFollowingWhereTheWayIsLong()
    {
        Call(["check", CasePath]);
        Assert.DoesNotContain("follow = true", Output);
        Call(["check", CasePath, "--set", "domain.max.y=8"]);
        Assert.Contains("domain.follow = true", Output);
    }
}
