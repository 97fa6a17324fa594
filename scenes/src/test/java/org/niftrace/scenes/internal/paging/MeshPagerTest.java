package org.niftrace.scenes.internal.paging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.ReadScope;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.PageCache;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.LoadOptions;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Paging;
import org.niftrace.core.testing.RecordingListener;
import org.niftrace.core.testing.Refusals;
import org.niftrace.core.testing.TestMeshes;
import org.niftrace.scenes.internal.SceneLoader;
import org.niftrace.scenes.internal.mesh.VertexAttribute;

@SuppressWarnings("try") // A scope works by being open.
class MeshPagerTest {
    private static final PagingLimits SMALL = new PagingLimits(4096, 256, 1500);
    private static final Mesh BALL = TestMeshes.sphere(60, 0.1f).smoothNormals().build();

    @TempDir
    Path folder;

    private final RecordingListener listener = new RecordingListener();

    @Test
    void everyCutOfAClosedMeshIsClosed() {
        PageTree tree = PageTree.of(page(BALL, listener)).orElseThrow();
        Random random = new Random(1);
        assertThat(tree.trianglesOf(tree.roots())).isLessThan(BALL.triangleCount() / 4);
        assertThat(tree.trianglesOf(tree.leaves())).isEqualTo(BALL.triangleCount());
        for (int round = 0; round < 8; round++) {
            Mesh cut = tree.toMesh(tree.cut(page -> random.nextBoolean()), new BitSet());
            Map<List<Vector3f>, Integer> edges = new HashMap<>();
            for (int triangle = 0; triangle < cut.triangleCount(); triangle++) {
                for (int corner = 0; corner < 3; corner++) {
                    Vector3f from = positionOf(cut, triangle, corner);
                    Vector3f to = positionOf(cut, triangle, (corner + 1) % 3);
                    edges.merge(List.of(from, to), 1, Integer::sum);
                    edges.merge(List.of(to, from), -1, Integer::sum);
                }
            }
            assertThat(edges.values()).containsOnly(0);
        }
    }

    @Test
    void aSimplifiedPageStaysNearTheSurface() {
        PageTree tree =
                PageTree.of(page(TestMeshes.sphere(60, 0).build(), listener)).orElseThrow();
        for (int root : tree.roots()) {
            Mesh page = tree.read(root);
            for (int triangle = 0; triangle < page.triangleCount(); triangle++) {
                float radius = new SurfacePoint()
                        .moveTo(page, triangle, 1 / 3f, 1 / 3f)
                        .position
                        .length();
                assertThat(1 - radius).isLessThan(2 * tree.pages.get(root).error() + 0.001f);
            }
        }
    }

    @Test
    void sliversThatRoundingCollapsesAreStillCounted() {
        float[] fan = {0, 0, 0, 1, 0, 0, 1, 1e-7f, 0, 1, 2e-7f, 0, 1, 1, 0};
        Mesh mesh = Mesh.builder(fan, new int[] {0, 1, 2, 0, 2, 3, 0, 3, 4}).build();
        assertThat(page(mesh, listener).triangleCount()).isEqualTo(3);
    }

    @Test
    void looseLeavesGetNoCoarserLevel() {
        PageTree tree =
                PageTree.of(page(TestMeshes.soup(6000, 0.02f, 1), listener)).orElseThrow();
        assertThat(tree.roots()).isEqualTo(tree.leaves());
    }

    static Stream<Arguments> files() {
        String vertices = "element vertex 5\nproperty float x\nproperty float y\nproperty float z\n";
        String rgb = "property uchar red\nproperty uchar green\nproperty uchar blue\n";
        String faces = "element face 2\nproperty list uchar int vertex_indices\n";
        String points = "0 0 0%s\n2 0 0%s\n2 2 0%s\n0 2 0%s\n1 3 1%s\n";
        String plain = points.formatted("", "", "", "", "");
        String colored = points.formatted(" 9 0 0", " 0 99 0", " 0 0 200", " 1 2 3", " 255 255 255");
        String start = "ply\nformat ascii 1.0\n";
        String obj = "v 0 0 0%s\nv 2 0 0%s\nv 2 2 0%s\nv 0 2 0%s\nv 1 3 1%s\n";
        String facet = "facet normal 0 0 0\nouter loop\nvertex %s\nvertex %s\nvertex %s\nendloop\nendfacet\n";
        return Stream.of(
                Arguments.of("ball.obj", TestMeshes.toObj(BALL)),
                Arguments.of(
                        "colors.ply",
                        start + vertices + rgb + faces + "end_header\n" + colored + "4 0 1 2 3\n3 3 2 4\n"),
                Arguments.of(
                        "faces-first.ply",
                        start + faces + vertices + rgb + "end_header\n4 0 1 2 3\n3 3 2 4\n" + colored),
                Arguments.of(
                        "face-colors.ply",
                        start + vertices + faces + rgb + "end_header\n" + plain + "3 0 2 3 9 8 7\n3 3 2 4 200 0 0\n"),
                Arguments.of(
                        "float-faces.ply",
                        start + vertices + rgb + faces + rgb.replace("uchar", "float") + "end_header\n"
                                + plain.replace("\n", " 255 255 255\n") + "3 0 2 3 .9 .2 .2\n3 3 2 4 .1 .5 .9\n"),
                Arguments.of(
                        "unset-faces.ply",
                        start + vertices + rgb + faces + rgb + "end_header\n" + plain.replace("\n", " 200 9 9\n")
                                + "3 0 2 3 255 255 255\n3 3 2 4 255 255 255\n"),
                Arguments.of(
                        "both-colors.ply",
                        start + vertices + rgb + faces + rgb + "end_header\n" + colored
                                + "3 0 2 3 9 8 7\n3 3 2 4 200 0 0\n"),
                Arguments.of(
                        "varied-vertices-unset-faces.ply",
                        start + vertices + rgb + faces + rgb + "end_header\n" + colored
                                + "3 0 2 3 255 255 255\n3 3 2 4 255 255 255\n"),
                Arguments.of(
                        "texture-and-face-colors.ply",
                        start + "comment TextureFile a.png\n" + vertices + rgb + faces + rgb
                                + "property list uchar float texcoord\nproperty int texnumber\nend_header\n"
                                + plain.replace("\n", " 200 9 9\n")
                                + "3 0 2 3 0 0 200 6 0 0 1 1 0 1 0\n3 3 2 4 99 99 99 6 0 0 1 1 0 1 -1\n"),
                Arguments.of(
                        "lost-texture.ply",
                        start + "comment TextureFile lost.png\n" + vertices + rgb + faces
                                + "property list uchar float texcoord\nend_header\n" + colored
                                + "3 0 2 3 6 0 0 1 1 0 1\n3 3 2 4 6 0 0 1 1 0 1\n"),
                Arguments.of(
                        "strips.ply",
                        start + vertices + "element tristrips 1\nproperty list int int vertex_indices\nend_header\n"
                                + plain + "5 0 1 3 2 4\n"),
                Arguments.of(
                        "textured.ply",
                        start + "comment TextureFile a.png\ncomment TextureFile a.png\n" + vertices + faces
                                + "property list uchar float texcoord\nproperty int texnumber\nend_header\n" + plain
                                + "3 0 2 3 6 0 0 1 1 0 1 0\n3 3 2 4 6 .1 .2 .3 .4 .5 .9 1\n"),
                Arguments.of(
                        "survey.obj",
                        "v 4000000.01 500000.02 3\nv 4000002.01 500000.02 3\nv 4000000.01 500002.03 3.5\nf 1 2 3\n"),
                Arguments.of("stray.obj", TestMeshes.toObj(BALL) + "v 1e9 0 0\nv 1e9 1e3 0\nv 1e9 0 1e3\nf -3 -2 -1\n"),
                Arguments.of(
                        "broken.obj",
                        obj.formatted("", "", "", "", "") + "v nan 0 0\nf 1 2 3\nf 1 1 2\nf 1 2 6\nf 3 4 5\nl 1 2\n"),
                Arguments.of("duplicates.obj", obj.formatted("", "", "", "", "") + "f 1 2 3\nf 3 1 2\nf 3 4 5\n"),
                Arguments.of(
                        "colors.obj",
                        obj.formatted("", " 1 .5 0", " 0 0 1", " .2 .2 .2", "") + "s 1\nf 1 2 3\nf 3 4 5\n"),
                Arguments.of(
                        "materials.obj",
                        "mtllib a.mtl\n" + obj.formatted("", "", "", "", "")
                                + "vt 0 0\nvt 7.5 0\nvt 1 -3\nvn 0 .6 -.8\nusemtl red\nf 1/1/1 2/2/1 3/3/1\nusemtl mapped\nf 3/1 4/2 5/3\n"),
                Arguments.of(
                        "text.stl",
                        "solid\n" + facet.formatted("0 0 0", "1 0 0", "0 1 0")
                                + facet.formatted("1 0 0", "1 1 1", "0 1 0") + "endsolid\n"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("files")
    void aPagedFileIsTheOneInMemoryButForItsRounding(String name, String text) throws IOException {
        Bitmap.of(1, 1, new int[] {0xFF0000FF}).savePng(folder.resolve("a.png"));
        Files.writeString(folder.resolve("a.mtl"), "newmtl red\nKd 1 0 0\nnewmtl mapped\nmap_Kd a.png\n");
        Path file = Files.writeString(folder.resolve(name), text);
        RecordingListener inMemory = new RecordingListener();
        Instance expected = SceneLoader.load(file, inMemory).instances().get(0);

        for (RecordingListener run : List.of(listener, new RecordingListener())) {
            Instance paged = loadPaged(file, run);
            assertThat(paged.object().mesh().isPaged()).isTrue();
            assertThat(paged.transform()).isEqualTo(expected.transform());
            assertSameTriangles(expected.object().mesh(), paged.object().mesh());
            assertThat(paged.object().materials().stream().map(MeshPagerTest::lookOf))
                    .containsExactlyElementsOf(expected.object().materials().stream()
                            .map(MeshPagerTest::lookOf)
                            .toList());
            assertThat(run.warnings).containsExactlyInAnyOrderElementsOf(inMemory.warnings);
            assertThat(run.tasks.contains("Sorting the triangles")).isEqualTo(run == listener);
        }
        assertThat(listener.notes).containsAll(inMemory.notes);
    }

    @Test
    void aChangedFileIsPagedAnewAndABadOneLeavesNoScratch() throws IOException {
        Path file = Files.writeString(folder.resolve("a.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
        loadPaged(file, listener);
        Files.writeString(file, "v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3\n");
        assertThat(loadPaged(file, listener).bounds().maxX()).isEqualTo(2);
        Files.writeString(file, "v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 9\n");
        Refusals.assertRefused(() -> loadPaged(file, listener), "face uses vertex 9, but the file has 3");
        assertThat(folder.resolve("cache/paged")).isDirectoryNotContaining("glob:**.work");
    }

    @Test
    void withoutACacheThatCanBeWrittenTheMeshIsReadIntoMemory() throws IOException {
        Files.writeString(folder.resolve("cache"), "not a folder");
        Path file = Files.writeString(folder.resolve("a.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
        assertThat(loadPaged(file, listener).object().mesh().isPaged()).isFalse();
        assertThat(listener.warnings).singleElement().asString().contains("read into memory");
    }

    @Test
    void theCacheIsReadUnderAConfinement() throws IOException {
        Path file =
                Files.writeString(Files.createDirectory(folder.resolve("in")).resolve("a.obj"), TestMeshes.toObj(BALL));
        try (ReadScope scope = ReadScope.confinedTo(file.getParent())) {
            assertThat(loadPaged(file, listener).object().mesh().triangleCount())
                    .isEqualTo(BALL.triangleCount());
        }
        try (ReadScope scope = ReadScope.confinedTo(folder.resolve("cache"))) {
            Refusals.assertRefused(() -> loadPaged(file, listener), "refused");
        }
    }

    @Test
    void aCancelledJobGoesOnFromItsBucketsAndGivesTheSameFile() {
        ProgressListener cancelling = new ProgressListener() {
            private boolean built;

            @Override
            public void progress(String task, long done, long total) {
                built |= task.startsWith("Building") && done > 0;
            }

            @Override
            public boolean isCancelled() {
                return built;
            }
        };
        assertThatThrownBy(() -> page(BALL, cancelling)).isInstanceOf(CancellationException.class);
        String resumed = PageTree.of(page(BALL, listener)).orElseThrow().digest;

        assertThat(listener.tasks).doesNotContain("Sorting the triangles");
        folder = folder.resolve("other");
        assertThat(PageTree.of(page(BALL, listener)).orElseThrow().digest).isEqualTo(resumed);
    }

    @Test
    void tooLittleRoomIsToldBeforeAnythingIsRead() {
        assumeTrue(folder.toFile().getUsableSpace() < 200e9, "this disk has room for the largest mesh");
        MeshSource source =
                new MeshSource(Path.of("scan.ply"), "scan", 2_000_000_000, (mesh, told) -> fail("it was read"));
        Refusals.assertRefused(
                () -> new MeshPager(folder, SMALL, listener).obtain(source, 0),
                "paging scan.ply needs about 200,000 MB");
    }

    @Test
    void pagesKeepToTheBudget() {
        Mesh mesh = page(BALL, listener);
        long before = PageCache.setBudget(40_000);
        try {
            assertSameTriangles(BALL, mesh);
            assertThat(PageTree.of(mesh).orElseThrow().residentPages()).isBetween(1L, 6L);
        } finally {
            PageCache.setBudget(before);
        }
    }

    private Instance loadPaged(Path file, ProgressListener told) {
        return SceneLoader.load(file, LoadOptions.DEFAULT.withPaging(new Paging(0, folder.resolve("cache"))), told)
                .instances()
                .get(0);
    }

    private Mesh page(Mesh mesh, ProgressListener told) {
        MeshSource source = new MeshSource(Path.of("mesh"), "mesh", mesh.triangleCount(), (spilled, unused) -> {
            spilled.addAll(mesh);
            return List.of();
        });
        return new MeshPager(folder, SMALL, told)
                .obtain(source, 0)
                .orElseThrow()
                .mesh();
    }

    private static List<Object> lookOf(Material material) {
        return List.of(material.baseColor(), material.baseColorTexture() != null);
    }

    private static void assertSameTriangles(Mesh expected, Mesh paged) {
        float step = PageTree.of(paged).orElseThrow().step;
        assertThat(step).isLessThan(1e-4f);
        assertThat(paged.triangleCount()).isEqualTo(expected.triangleCount());
        assertThat(List.of(paged.hasNormals(), paged.hasColors(), paged.hasTextureCoordinates(0)))
                .isEqualTo(List.of(expected.hasNormals(), expected.hasColors(), expected.hasTextureCoordinates(0)));
        Map<List<Vector3f>, Integer> byCorners = new HashMap<>();
        for (int triangle = 0; triangle < expected.triangleCount(); triangle++) {
            byCorners.put(cornersOf(expected, triangle, step), triangle);
        }
        for (int triangle = 0; triangle < paged.triangleCount(); triangle++) {
            int source = byCorners.remove(cornersOf(paged, triangle, step));
            assertThat(paged.materialSlot(triangle)).isEqualTo(expected.materialSlot(source));
            for (int corner = 0; corner < 3; corner++) {
                for (VertexAttribute attribute : VertexAttribute.values()) {
                    for (int component = 0; attribute.isIn(expected) && component < attribute.width; component++) {
                        float error = attribute.get(paged, paged.vertex(triangle, corner), component)
                                - attribute.get(expected, expected.vertex(source, corner), component);
                        // Half a level of sRGB is largest at white.
                        double limit =
                                attribute == VertexAttribute.COLOR ? 0.0045 : attribute.width == 2 ? 2e-6 : 0.0022;
                        if (!(Math.abs(error) < limit)) {
                            fail(attribute + " is off by " + error);
                        }
                    }
                }
            }
        }
    }

    private static List<Vector3f> cornersOf(Mesh mesh, int triangle, float step) {
        return Stream.of(0, 1, 2)
                .map(corner -> positionOf(mesh, triangle, corner).div(step))
                .map(steps -> new Vector3f(
                        (float) Math.rint(steps.x) + 0f,
                        (float) Math.rint(steps.y) + 0f,
                        (float) Math.rint(steps.z) + 0f))
                .toList();
    }

    private static Vector3f positionOf(Mesh mesh, int triangle, int corner) {
        return mesh.position(mesh.vertex(triangle, corner), new Vector3f());
    }
}
