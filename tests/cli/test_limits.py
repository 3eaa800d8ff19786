"""The flags that set limits. tests/limits/ tries the limits themselves, on every language."""

from .case import CommandTest, needs

LINK = "#class Link { #field next. #constructor new:tail [ next := tail. ] #method rest = next. }\n"
COUNT_DOWN = "down(n) = n == 0 ? 0 : 1 + down(n - 1); down(depth)"


@needs("elena")
class RunawayTest(CommandTest):
    def test_endless_loop_under_max_time(self) -> None:
        program = self.save("a.l", 'console writeLine:"start".\n#loop true ? [ ].')
        self.assert_fails(self.xeval("--max-time=1.5", program), 4, "a.l:2:", "time", stdout="start\n")

    def test_max_steps_stops_at_the_same_place_each_time(self) -> None:
        program = self.save("a.l", '#loop true ? [ console write:"." ].')
        first, second = (self.xeval("--max-steps=1000", program) for _ in range(2))
        self.assert_fails(first, 4, "step", stdout=second.stdout.decode())
        self.assertIn(len(first.stdout), range(100, 1002))

    def test_five_million_links_are_built_and_collected(self) -> None:
        # The limit leaves no room for all three chains.
        program = """
            #var round := 0.
            #loop (round < 3) ? [
                #var chain := nil.
                #var count := 0.
                #loop (count < 5000000) ? [ chain := Link new:chain. count := count + 1. ].
                console writeLine:count.
                round := round + 1.
            ].
        """
        self.assert_prints(self.xeval("--max-memory=400M", self.save("a.l", LINK + program)), "5000000\n" * 3)


@needs("calc")
class EdgeTest(CommandTest):
    def test_max_depth(self) -> None:
        self.assert_prints(self.xeval("--max-depth=100", "-D", "depth=95", "-e", COUNT_DOWN), "95\n")
        self.assert_fails(self.xeval("--max-depth=100", "-D", "depth=100", "-e", COUNT_DOWN), 4, "depth", "100")

    def test_the_default_depth_can_be_raised(self) -> None:
        self.assert_prints(self.xeval("-D", "depth=199990", "-e", COUNT_DOWN), "199990\n")
        self.assert_fails(self.xeval("-D", "depth=200000", "-e", COUNT_DOWN), 4, "depth")
        self.assert_prints(self.xeval("--max-depth=300000", "-D", "depth=200000", "-e", COUNT_DOWN), "200000\n")

    def test_the_largest_limits_do_no_harm(self) -> None:
        flags = [f"--max-{limit}={2**63 - 1}" for limit in ("time", "steps", "memory", "depth")]
        self.assert_prints(self.xeval(*flags, "-D", "depth=9", "-e", COUNT_DOWN), "9\n")

    def test_units_of_memory(self) -> None:
        program = "grow(s, n) = n == 0 ? len(s) : grow(s + s, n - 1); grow('x', 24)"
        for size in ("8388608", "8192K", "8m"):
            with self.subTest(size):
                self.assert_fails(self.xeval("--max-memory", size, "-e", program), 4, "memory", "8 MiB")
        self.assert_prints(self.xeval("--max-memory=1G", "-e", program), f"{2**24}\n")

    def test_too_little_memory_to_start(self) -> None:
        self.assert_fails(self.xeval("--max-memory=1", "-e", "1"), 4, "-e:", "memory")
