package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.niftrace.api.Backend;
import org.niftrace.api.Culling;
import org.niftrace.api.Geometry;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.Rendering;
import org.niftrace.api.Scenes;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.testing.Slow;

class TilingTest extends TilingContract {
    TilingTest() {
        super(Backend.CPU);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Slow
    void aDemoWorldIsMostlyHiddenAndCullingChangesNoPixel(boolean city) {
        Scene whole = city ? Scenes.demoCity() : Scenes.demoForest();
        Scene scene = whole.toBuilder()
                .tiling(whole.tiling()
                        .map(tiling -> tiling.withFar(9 * tiling.sizeX()))
                        .orElseThrow())
                .build();
        RenderSettings.Builder settings =
                Pictures.small(2).size(96, 54).bounces(1).frame(30);
        Rendering all =
                Pictures.rendering(scene, Pictures.options(Geometry.EXACT).culling(Culling.NONE), settings);
        Rendering culled = Pictures.rendering(scene, Pictures.options(Geometry.EXACT), settings);

        assertThat(culled.image().toArray()).isEqualTo(all.image().toArray());
        assertThat(culled.trianglesDrawn()).isBetween(1000L, all.trianglesDrawn() / 10);
    }
}
