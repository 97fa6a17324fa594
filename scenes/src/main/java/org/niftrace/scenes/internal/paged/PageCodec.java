package org.niftrace.scenes.internal.paged;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.List;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.internal.scene.StoredMesh;
import org.niftrace.core.scene.Mesh;

/**
 * Packs the clusters of a page. In each channel, a cluster's vertices take as many bits as their range needs, much as in
 * Barczak et al. 2024, "DGF: A Dense, Hardware-Friendly Geometry Format". Wrong data gives an IllegalArgumentException.
 */
public final class PageCodec {
    /** A cluster's vertex count, and the lowest and highest code of each axis. */
    static final int OUTLINE_BYTES = 1 + Clusters.BOX_SIZE * Integer.BYTES;

    private static final int WIDTH_BITS = 6;

    private final VertexCodes codes;
    private final int channels;

    public PageCodec(VertexCodes codes) {
        this.codes = codes;
        channels = codes.channels();
    }

    /**
     * Encodes triangles, of which each 64 in a row make a cluster.
     *
     * @param vertices the codes of each vertex
     * @param page all but its vertex count, which this finds
     */
    public EncodedPage encode(int[] vertices, int[] corners, PageTree.Page page) {
        int clusters = Clusters.countFor(page.triangles());
        ByteBuffer outline = ByteBuffer.allocate(clusters * OUTLINE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        Bits.Writer body = new Bits.Writer();
        IntArrayList own = new IntArrayList();
        Int2IntMap places = new Int2IntOpenHashMap(Clusters.MAX_VERTICES);
        int vertexCount = 0;
        for (int from = 0; from < corners.length; from += Clusters.MAX_VERTICES) {
            int to = Math.min(from + Clusters.MAX_VERTICES, corners.length);
            own.clear();
            places.clear();
            for (int corner = from; corner < to; corner++) {
                if (!places.containsKey(corners[corner])) {
                    places.put(corners[corner], own.size());
                    own.add(corners[corner]);
                }
            }
            outline.put((byte) own.size());
            for (int channel = 0; channel < channels; channel++) {
                encodeChannel(vertices, own, channel, outline, body);
            }
            for (int corner = from; corner < to; corner++) {
                body.put(places.get(corners[corner]), Bits.widthOf(own.size() - 1));
            }
            vertexCount += own.size();
        }
        return new EncodedPage(
                new PageTree.Page(
                        page.triangles(),
                        vertexCount,
                        page.descendants(),
                        page.triangleSize(),
                        page.error(),
                        page.bounds()),
                outline.array(),
                body.finish());
    }

    private void encodeChannel(int[] vertices, IntArrayList own, int channel, ByteBuffer outline, Bits.Writer body) {
        int min = Integer.MAX_VALUE;
        int max = Integer.MIN_VALUE;
        for (int place = 0; place < own.size(); place++) {
            min = Math.min(min, vertices[own.getInt(place) * channels + channel]);
            max = Math.max(max, vertices[own.getInt(place) * channels + channel]);
        }
        int width = Bits.widthOf(max - min);
        if (channel < 3) {
            outline.putInt(min).putInt(max);
        } else {
            body.put(min, codes.bitsOf(channel));
            body.put(width, WIDTH_BITS);
        }
        for (int place = 0; place < own.size(); place++) {
            body.put(vertices[own.getInt(place) * channels + channel] - min, width);
        }
    }

    /** See {@link PageTree.Source#outline}. */
    void decodeOutline(PageTree.Page page, ByteBuffer outline, int[] vertexCounts, float[] boxes, int firstCluster) {
        int vertices = 0;
        for (int cluster = firstCluster; outline.hasRemaining(); cluster++) {
            vertexCounts[cluster] =
                    Checks.inRange("a cluster's vertices", Byte.toUnsignedInt(outline.get()), 1, Clusters.MAX_VERTICES);
            vertices += vertexCounts[cluster];
            for (int axis = 0; axis < 3; axis++) {
                boxes[cluster * Clusters.BOX_SIZE + axis] = finite(codes.position(outline.getInt()));
                boxes[cluster * Clusters.BOX_SIZE + axis + 3] = finite(codes.position(outline.getInt()));
            }
        }
        Checks.require(vertices == page.vertices(), "its clusters do not add up");
    }

    Mesh decode(PageTree.Page page, ByteBuffer outline, byte[] body) {
        int clusters = Clusters.countFor(page.triangles());
        int[] starts = new int[clusters + 1];
        float[] boxes = new float[clusters * Clusters.BOX_SIZE];
        decodeOutline(page, outline, starts, boxes, 0);
        int[][] values = new int[channels][page.vertices()];
        byte[] corners = new byte[3 * page.triangles()];
        Bits.Reader bits = new Bits.Reader(body);
        int start = 0;
        for (int cluster = 0; cluster < clusters; cluster++) {
            int count = starts[cluster];
            starts[cluster] = start;
            outline.position(cluster * OUTLINE_BYTES + 1);
            for (int channel = 0; channel < channels; channel++) {
                int min = channel < 3 ? outline.getInt() : bits.get(codes.bitsOf(channel));
                int width = channel < 3 ? Bits.widthOf(outline.getInt() - min) : bits.get(WIDTH_BITS);
                Checks.require(width <= Integer.SIZE, "a cluster's numbers are too wide");
                decodeRun(bits, min, width, values[channel], start, start + count);
            }
            decodeCorners(bits, count, corners, cluster * Clusters.MAX_VERTICES);
            start += count;
        }
        starts[clusters] = start;
        return meshOf(values, new Clusters(ByteBuffer.wrap(corners), starts, boxes));
    }

    private static void decodeRun(Bits.Reader bits, int min, int width, int[] values, int from, int to) {
        for (int index = from; index < to; index++) {
            values[index] = min + bits.get(width);
        }
    }

    private static void decodeCorners(Bits.Reader bits, int vertices, byte[] corners, int from) {
        int width = Bits.widthOf(vertices - 1);
        for (int corner = from; corner < Math.min(from + Clusters.MAX_VERTICES, corners.length); corner++) {
            int place = bits.get(width);
            Checks.require(place < vertices, "a corner has no vertex");
            corners[corner] = (byte) place;
        }
    }

    private Mesh meshOf(int[][] values, Clusters clusters) {
        PageTree.Attributes attributes = codes.attributes();
        int count = values[0].length;
        float[] positions = new float[3 * count];
        float[] normals = new float[attributes.normals() ? 3 * count : 0];
        float[] coordinates = new float[attributes.coordinates() ? 2 * count : 0];
        float[] colors = new float[attributes.colors() ? 4 * count : 0];
        short[] slots = new short[attributes.materials() > 1 ? clusters.triangleCount() : 0];
        for (int vertex = 0; vertex < count; vertex++) {
            for (int axis = 0; axis < 3; axis++) {
                positions[3 * vertex + axis] = finite(codes.position(values[axis][vertex]));
            }
        }
        for (int vertex = 0; vertex < normals.length / 3; vertex++) {
            VertexCodes.normal(
                    values[codes.normalChannel()][vertex],
                    values[codes.normalChannel() + 1][vertex],
                    normals,
                    3 * vertex);
        }
        for (int index = 0; index < coordinates.length; index++) {
            coordinates[index] =
                    finite(VertexCodes.coordinate(values[codes.coordinateChannel() + index % 2][index / 2]));
        }
        for (int index = 0; index < colors.length; index++) {
            colors[index] = VertexCodes.color(values[codes.colorChannel() + index % 4][index / 4], index % 4);
        }
        for (int triangle = 0; triangle < slots.length; triangle++) {
            int slot = values[codes.slotChannel()][clusters.vertex(triangle, 0)];
            slots[triangle] = (short) Checks.inRange("a material slot", slot, 0, attributes.materials() - 1);
        }
        FloatBuffer absent = FloatBuffer.allocate(0);
        return new StoredMesh(
                        clusters,
                        FloatBuffer.wrap(positions),
                        FloatBuffer.wrap(normals),
                        absent,
                        List.of(FloatBuffer.wrap(coordinates), absent),
                        FloatBuffer.wrap(colors),
                        slots)
                .toMesh();
    }

    private static float finite(float value) {
        Checks.require(Float.isFinite(value), "it holds a number that is not finite");
        return value;
    }
}
