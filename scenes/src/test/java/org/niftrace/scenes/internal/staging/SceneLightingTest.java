package org.niftrace.scenes.internal.staging;

import static org.assertj.core.api.Assertions.assertThat;

import org.joml.Matrix4d;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.testing.TestMeshes;

class SceneLightingTest {
    @ParameterizedTest
    @CsvSource({
        "0, 1, false, false",
        "1, 0.1, true, false",
        "1, 1, true, true",
        "0.2, 1, true, false",
        "5, 0.1, true, true"
    })
    void aDimDetailIsNotEnough(float radiance, double size, boolean exists, boolean suffices) {
        Material emissive = Material.builder().emission(Rgb.gray(radiance)).build();
        Scene scene = Scene.builder()
                .add(Instance.of(SceneObject.of("body", TestMeshes.cube(), Material.DEFAULT)))
                .add(Instance.of(SceneObject.of("label", TestMeshes.quad(), emissive), new Matrix4d().scale(size)))
                .build();
        assertThat(SceneLighting.exists(scene)).isEqualTo(exists);
        assertThat(SceneLighting.suffices(scene)).isEqualTo(suffices);
    }
}
