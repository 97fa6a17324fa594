package org.niftrace.scenes.internal.paged;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.image.BitmapInternals;
import org.niftrace.core.internal.io.RandomReader;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.scene.Mips;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.testing.Refusals;
import org.niftrace.core.testing.Slow;
import org.niftrace.scenes.internal.mesh.NifmeshFile;

@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
class PagedFilesTest {
    private static final VertexCodes CODES = new VertexCodes(new PageTree.Attributes(false, false, false, 1), 0.25f);

    @TempDir
    Path folder;

    @Test
    void aPositionIsWithinHalfAStepAtAnySizeAndKeepsItsOrder() {
        float[] values = {-Float.MAX_VALUE, -1e9f, -4194304.5f, -0.3f, 0, 0.13f, 77.7f, 4194303.8f, 4194305f, 3e20f};
        for (int index = 0; index < values.length; index++) {
            int code = CODES.ofPosition(values[index]);
            assertThat(CODES.position(code)).isCloseTo(values[index], within(0.125f));
            assertThat(code).isGreaterThanOrEqualTo(CODES.ofPosition(values[Math.max(index - 1, 0)]));
        }
    }

    @Test
    void aNormalIsWithinAnEighthOfADegree() {
        VertexCodes codes = new VertexCodes(new PageTree.Attributes(true, false, false, 1), 1);
        Random random = new Random(1);
        int[] vertex = new int[codes.channels()];
        float[] back = new float[3];
        double worst = 0;
        for (int round = 0; round < 20_000; round++) {
            Vector3f normal = Directions.uniformSphere(random.nextFloat(), random.nextFloat(), new Vector3f());
            codes.putNormal(new float[] {normal.x, normal.y, normal.z}, vertex);
            VertexCodes.normal(vertex[3], vertex[4], back, 0);
            worst = Math.max(worst, normal.distance(back[0], back[1], back[2]));
        }
        assertThat(Math.toDegrees(worst)).isLessThan(0.125);
    }

    @Test
    void anyDamagedOrMissingByteOfAMeshIsRefused() throws IOException {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        PagedMeshFile.write(CODES, List.of(pageOf(3)), stream);
        assertEveryByteCounts(
                stream.toByteArray(),
                file -> NifmeshFile.read(file, ProgressListener.NONE).mesh().vertex(0, 0));
    }

    @Test
    void anyDamagedOrMissingByteOfATextureIsRefused() throws IOException {
        assertEveryByteCounts(
                tiled(Bitmap.of(1, 1, new int[] {7})),
                file -> TiledTextureFile.open(file).get(0, 0));
    }

    @Test
    void aTiledTextureHasTheTexelsAndMipsOfItsBitmapAndReadsOnlyWhatIsAskedFor() throws IOException {
        Bitmap bitmap = Bitmap.of(301, 140, new Random(1).ints(301 * 140).toArray());
        Bitmap tiled = TiledTextureFile.open(Files.write(folder.resolve("a.niftex"), tiled(bitmap)));

        assertThat(Mips.of(tiled, true).get(1).get(3, 4))
                .isEqualTo(Mips.of(bitmap, true).get(1).get(3, 4));
        assertThat(BitmapInternals.get().tilesOf(tiled).orElseThrow().residentTiles())
                .isZero();
        assertThat(wordsOf(tiled)).isEqualTo(wordsOf(bitmap));
        for (boolean srgb : new boolean[] {true, false}) {
            assertThat(Mips.of(tiled, srgb).stream()
                            .map(PagedFilesTest::wordsOf)
                            .toList())
                    .isEqualTo(Mips.of(bitmap, srgb).stream()
                            .map(PagedFilesTest::wordsOf)
                            .toList());
        }
    }

    /** Every entry of the directory names one page, which lies beyond a hole of 5 GB. */
    @Test
    @Slow
    void twoBillionTrianglesAreNumberedAndReadBeyondFourGigabytes() throws IOException {
        EncodedPage page = pageOf(PagedMeshFile.MAX_PAGE_TRIANGLES);
        ByteArrayOutputStream small = new ByteArrayOutputStream();
        PagedMeshFile.write(CODES, List.of(page), small);
        DirectoryFile parts =
                DirectoryFile.read(new RandomReader(Files.write(folder.resolve("small"), small.toByteArray())), 24);
        long offset = 5L << 30;
        int pages = Mesh.MAX_PAGED_TRIANGLES / PagedMeshFile.MAX_PAGE_TRIANGLES;
        ByteBuffer directory = DirectoryFile.allocate(pages * parts.directory().capacity());
        while (directory.hasRemaining()) {
            directory.put(parts.directory().putLong(0, offset).array());
        }
        Path file = folder.resolve("large.nifmesh");
        try (FileChannel channel = FileChannel.open(
                file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE, StandardOpenOption.SPARSE)) {
            OutputStream stream = Channels.newOutputStream(channel);
            stream.write(parts.header().array());
            channel.position(offset);
            stream.write(page.outline());
            stream.write(page.body());
            DirectoryFile.writeEnd(parts.header().array(), directory.array(), stream);
        }

        Mesh mesh = NifmeshFile.read(file, ProgressListener.NONE).mesh();

        assertThat(mesh.triangleCount()).isGreaterThan(2_000_000_000);
        assertThat(mesh.position(mesh.vertex(mesh.triangleCount() - 1, 1), new Vector3f()))
                .isEqualTo(new Vector3f(1, 0, 0));
    }

    private void assertEveryByteCounts(byte[] valid, Consumer<Path> reader) throws IOException {
        reader.accept(Files.write(folder.resolve("valid"), valid));
        for (int offset = 0; offset < valid.length; offset++) {
            byte[] flipped = valid.clone();
            flipped[offset] ^= 0x41;
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(valid, offset))) {
                Path file = Files.write(folder.resolve("damaged-" + offset + "-" + damaged.length), damaged);
                Refusals.assertRefused(() -> reader.accept(file), "damaged-");
            }
        }
    }

    private static EncodedPage pageOf(int triangles) {
        int[] corners =
                IntStream.range(0, 3 * triangles).map(corner -> corner % 3).toArray();
        return new PageCodec(CODES)
                .encode(
                        new int[] {0, 0, 0, 4, 0, 0, 0, 4, 0},
                        corners,
                        new PageTree.Page(triangles, 0, 0, 1, 0, new Bounds(0, 0, 0, 1, 1, 0)));
    }

    private static byte[] tiled(Bitmap bitmap) throws IOException {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        TiledTextureFile.write(bitmap, new Workers(1), stream);
        return stream.toByteArray();
    }

    private static List<Integer> wordsOf(Bitmap bitmap) {
        return IntStream.range(0, bitmap.wordCount()).mapToObj(bitmap::word).toList();
    }
}
