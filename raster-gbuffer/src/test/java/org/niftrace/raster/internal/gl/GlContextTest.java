package org.niftrace.raster.internal.gl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.lwjgl.system.Platform;
import org.niftrace.core.internal.Resources;

class GlContextTest {
    @Test
    void theCudaDeviceComesFirstAndSoftwareLast() {
        EglDevice software = new EglDevice(1, OptionalInt.empty(), true);
        EglDevice integrated = new EglDevice(2, OptionalInt.empty(), false);
        EglDevice first = new EglDevice(3, OptionalInt.of(0), false);
        EglDevice second = new EglDevice(4, OptionalInt.of(1), false);
        List<EglDevice> offered = List.of(software, integrated, first, second);

        assertThat(EglDevice.bestFirst(offered, OptionalInt.of(1)))
                .containsExactly(second, integrated, first, software);
        assertThat(EglDevice.bestFirst(offered, OptionalInt.empty()))
                .containsExactly(integrated, first, second, software);
    }

    @Test
    void mesasSoftwareIsKnownAsSuch() {
        try (GlContext context = GlRasterizerTest.open()) {
            Assumptions.assumeTrue(context.description().contains("llvmpipe"), "OpenGL runs on a GPU");

            assertThat(context.isSoftware()).isTrue();
            assertThat(context.call(EglDevice::all))
                    .anyMatch(device ->
                            device.isSoftware() && device.cudaOrdinal().isEmpty());
        }
    }

    @Test
    void onMacOsGlfwIsNeverStarted() {
        try (Resources resources = new Resources()) {
            assertThatThrownBy(() -> HiddenWindow.open(Platform.MACOSX, resources))
                    .hasMessageContaining("first thread");
        }
    }
}
