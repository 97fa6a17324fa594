package org.niftrace.scenes.internal.paging;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.util.Arrays;
import org.niftrace.formats.internal.geometry.DistinctRows;
import org.niftrace.formats.internal.spill.DeltaReader;
import org.niftrace.scenes.internal.paged.VertexCodes;

/**
 * The triangles of one bucket, with equal vertices welded.
 *
 * @param vertices the codes of each vertex
 * @param duplicates how many triangles were dropped because another has the same corners
 * @param different how many of those had another material, colour or texture coordinates than that one
 */
record Bucket(int[] vertices, int[] corners, int duplicates, int different) {
    static Bucket read(Path file, int triangles, VertexCodes codes) {
        int channels = codes.channels();
        DistinctRows distinct = new DistinctRows(channels, triangles * 5 / 8);
        int[] corners = new int[3 * triangles];
        int[] vertex = new int[channels];
        try (DeltaReader reader = new DeltaReader(file, channels)) {
            for (int corner = 0; corner < corners.length; corner++) {
                for (int channel = 0; channel < channels; channel++) {
                    vertex[channel] = (int) reader.get(channel);
                }
                corners[corner] = distinct.number(vertex, 0);
            }
        }
        return withoutDuplicates(distinct.toArray(), corners, codes);
    }

    private static Bucket withoutDuplicates(int[] vertices, int[] corners, VertexCodes codes) {
        int channels = codes.channels();
        DistinctRows points = new DistinctRows(3, vertices.length / channels);
        int[] pointOfVertex = new int[vertices.length / channels];
        Arrays.setAll(pointOfVertex, vertex -> points.number(vertices, vertex * channels));
        DistinctRows triples = new DistinctRows(3, corners.length / 3);
        int[] triple = new int[3];
        IntArrayList firstOfTriple = new IntArrayList();
        int kept = 0;
        int different = 0;
        for (int first = 0; first < corners.length; first += 3) {
            for (int corner = 0; corner < 3; corner++) {
                triple[corner] = pointOfVertex[corners[first + corner]];
            }
            Arrays.sort(triple);
            int number = triples.number(triple, 0);
            // Rounding makes slivers collapse onto the same edge, but each is still one of the mesh's triangles.
            boolean collapsed = triple[0] == triple[1] || triple[1] == triple[2];
            boolean isNew = number == firstOfTriple.size();
            if (isNew) {
                firstOfTriple.add(3 * kept);
            }
            if (isNew || collapsed) {
                System.arraycopy(corners, first, corners, 3 * kept++, 3);
            } else if (lookOf(vertices, corners, first, codes)
                    != lookOf(vertices, corners, firstOfTriple.getInt(number), codes)) {
                different++;
            }
        }
        return new Bucket(vertices, Arrays.copyOf(corners, 3 * kept), corners.length / 3 - kept, different);
    }

    /** A hash of all but a triangle's shape, whatever the order of its corners. */
    private static long lookOf(int[] vertices, int[] corners, int first, VertexCodes codes) {
        long sum = 0;
        for (int corner = first; corner < first + 3; corner++) {
            long hash = 0;
            for (int channel = codes.coordinateChannel(); channel < codes.channels(); channel++) {
                hash = HashCommon.mix(hash + vertices[corners[corner] * codes.channels() + channel]);
            }
            sum += hash;
        }
        return sum;
    }
}
