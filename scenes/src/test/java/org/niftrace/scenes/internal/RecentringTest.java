package org.niftrace.scenes.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.TestSplats;
import org.niftrace.formats.internal.splat.SplatPlyFormat;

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

    @ParameterizedTest
    @CsvSource({"0.01, v 0 0 0", "0.5, # Floats hold these exactly."})
    void aStrayPointOrAFileOfFloatsIsNoObstacle(double size, String last) throws IOException {
        StringBuilder text = new StringBuilder();
        for (int corner = 0; corner < 4; corner++) {
            text.append("v " + (5e6 + size * (corner % 2)) + " " + (corner < 2 ? 0 : size) + " 0\n");
        }
        Path file = Files.writeString(folder.resolve("a.obj"), text + last + "\nf 1 2 4 3\n");
        Instance instance =
                SceneLoader.load(file, ProgressListener.NONE).instances().get(0);

        assertThat(instance.bounds().size(0)).isCloseTo(size, within(1e-7));
        assertThat(instance.object().mesh().bounds().center().length()).isLessThan(1);
    }

    @Test
    void splatsAsOneObjectAreInTheFilesCoordinatesWithAWarning() {
        Splats far = TestSplats.of(
                TestSplats.ball(1e6, 0, 0, 0.1, 0.5, 1, 1, 1), TestSplats.ball(1e6 + 1, 0, 0, 0.1, 0.5, 1, 1, 1));
        Path file = folder.resolve("a.ply");
        OutputFiles.write(file, stream -> SplatPlyFormat.write(far, stream));
        RecordingListener listener = new RecordingListener();

        assertThat(SceneLoader.load(file, listener).objects().get(0).splats().position(1, 0))
                .isEqualTo(0.5f);
        assertThat(SceneLoader.loadObject(file, listener).splats().position(1, 0))
                .isEqualTo(1e6f + 1);
        assertThat(listener.warnings).singleElement().asString().contains("floats lose its detail");
    }
}
