package org.niftrace.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;

class OptionsTest {
    @Test
    void optionsSurviveTheirBuilder() {
        RendererOptions options = RendererOptions.builder()
                .geometry(Geometry.EXACT)
                .neuralThreshold(7)
                .training(TrainingSettings.of(Preset.HIGH))
                .cache(null)
                .threads(13)
                .backend(Backend.CPU)
                .primary(Primary.TRACED)
                .culling(Culling.NONE)
                .visibleSets(Path.of("a.pvs"))
                .cellRadius(2)
                .pvsNetwork(Path.of("a.npv"))
                .build();

        assertThat(options.toBuilder().build()).usingRecursiveComparison().isEqualTo(options);
    }

    @Test
    void settingsSurviveTheirTextForm() {
        RenderSettings settings = RenderSettings.builder()
                .size(64, 48)
                .aovs(Set.of(Aov.DEPTH))
                .denoise(true)
                .clamp(2.5f)
                .build();
        RenderSettings.Builder copy = RenderSettings.builder();
        settings.texts().forEach(copy::set);

        assertThat(settings.texts()).containsOnlyKeys("size", "aov", "denoise", "clamp");
        assertThat(copy.build()).usingRecursiveComparison().isEqualTo(settings);
        assertThatThrownBy(() -> copy.set("sise", "1x1")).hasMessage("there is no option 'sise'");
        assertThatThrownBy(() -> copy.set("denoise", "yes")).hasMessageContaining("on or off");
    }
}
