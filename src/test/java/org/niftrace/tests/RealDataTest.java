package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.niftrace.api.Geometry;
import org.niftrace.api.Scenes;
import org.niftrace.core.image.Image;
import org.niftrace.core.testing.SharedData;
import org.niftrace.core.testing.Slow;

/** Against images that another renderer made. */
class RealDataTest {
    @Test
    @Slow
    void theStatuesMatchCycles() {
        Image cycles = Image.load(SharedData.require("references/statues.pfm"));
        Image ours = Pictures.render(
                Scenes.load(SharedData.require("scenes/statues.json")),
                Pictures.options(Geometry.EXACT),
                Pictures.small(256).size(cycles.width(), cycles.height()));
        assertThat(Pictures.flip(cycles, ours)).isLessThan(0.035);
        assertThat(Pictures.mean(ours)).isCloseTo(Pictures.mean(cycles), withinPercentage(1));
    }
}
