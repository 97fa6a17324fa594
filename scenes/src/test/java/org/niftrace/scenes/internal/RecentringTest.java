package org.niftrace.scenes.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Instance;

class RecentringTest {
    private static final String PLY = """
            ply
            format ascii 1.0
            element vertex 3
            property double x
            property double y
            property double z
            element face 1
            property list uchar int vertex_indices
            end_header
            %
            3 0 1 2
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"a.obj, 5000000.1", "a.ply, 5000000.1", "a.obj, 0.1"})
    void keepsTheShapeAndThePlace(String name, double x) throws IOException {
        String points = x + " 0 0\n" + (x + 0.01) + " 0 0\n" + x + " 0.01 0";
        String text =
                name.endsWith("ply") ? PLY.replace("%", points) : points.replaceAll("(?m)^", "v ") + "\nf 1 2 3\n";

        Instance instance = SceneLoader.load(Files.writeString(folder.resolve(name), text), ProgressListener.NONE)
                .instances()
                .get(0);

        assertThat(instance.bounds().minX()).isCloseTo(x, within(1e-7));
        assertThat(instance.bounds().size(0)).isCloseTo(0.01, within(1e-7));
        assertThat(instance.transform().m30() != 0).isEqualTo(x > 1);
    }
}
