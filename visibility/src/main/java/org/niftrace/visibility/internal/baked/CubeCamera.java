package org.niftrace.visibility.internal.baked;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntMaps;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Mesh;
import org.niftrace.raster.internal.JavaRasterizer;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.raster.internal.Rasterizer;
import org.niftrace.visibility.internal.occlusion.HierarchyCuller;
import org.niftrace.visibility.internal.occlusion.Selection;

/** Renders visibility cubes, a face for each task. Each quarter of a face is a {@link Stratum}. */
final class CubeCamera {
    private static final int FACES = 6;
    /** A triangle is <i>fine</i> if its edges are shorter than this many pixels. */
    private static final int FINE_PIXELS = 2;

    private record Face(List<Stratum> strata, boolean showsOnlyInside) {}

    private final RasterScene scene;
    private final World world;
    private final int side;
    private final Workers workers;
    private final TriangleKeys keys;
    private final List<FaceRenderer> renderers;
    private Selection drawn = Selection.ALL;

    CubeCamera(RasterScene scene, World world, int side, Workers workers) {
        this.scene = scene;
        this.world = world;
        this.side = side;
        this.workers = workers;
        keys = new TriangleKeys(scene);
        renderers = Stream.generate(FaceRenderer::new)
                .limit(Math.min(FACES, workers.threads()))
                .toList();
    }

    VisibilityCube render(Vector3dc eye, Selection selection) {
        drawn = selection;
        Face[] faces = new Face[FACES];
        workers.forEach(
                FACES, (face, worker) -> faces[face] = renderers.get(worker).render(eye, face));
        return new VisibilityCube(
                Stream.of(faces).flatMap(face -> face.strata.stream()).toList(),
                side * side / 4,
                Stream.of(faces).allMatch(Face::showsOnlyInside));
    }

    /** One thread's rasterizer and scratch memory. */
    private final class FaceRenderer {
        private final Workers alone = new Workers(1);
        private final Rasterizer rasterizer =
                new JavaRasterizer(scene, new HierarchyCuller(true, (anyWorld, view) -> drawn, alone), alone);
        private final GBuffer buffer = new GBuffer(side * side);
        private final Long2IntOpenHashMap pixelsByKey = new Long2IntOpenHashMap();
        private final SurfacePoint point = new SurfacePoint();

        /** Foliage has back faces too, so "inside" needs no sky, and a back face as each stratum's largest triangle. */
        Face render(Vector3dc eye, int face) {
            View view = View.ofCubeFace(eye, face, side);
            buffer.moveTo(view.picture());
            rasterizer
                    .begin(world, view, SamplePass.CENTERS, Hashes.combine(eye.hashCode(), face))
                    .draw(buffer);
            List<Stratum> strata = new ArrayList<>();
            boolean inside = true;
            for (Region quarter : view.picture().tiles(Scalars.ceilDiv(side, 2), Scalars.ceilDiv(side, 2))) {
                count(quarter);
                boolean hasSky = pixelsByKey.remove(TriangleKeys.SKY) > 0;
                inside = inside && !hasSky && showsBack(eye, largestTriangle());
                addFineClusters(eye);
                strata.add(new Stratum(pixelsByKey));
            }
            return new Face(strata, inside);
        }

        private void count(Region quarter) {
            pixelsByKey.clear();
            for (int y = quarter.top(); y < quarter.bottom(); y++) {
                int end = buffer.index(quarter.right(), y);
                for (int sample = buffer.index(quarter.left(), y); sample < end; ) {
                    int first = sample++;
                    while (sample < end
                            && buffer.triangle[sample] == buffer.triangle[first]
                            && buffer.instance[sample] == buffer.instance[first]) {
                        sample++;
                    }
                    pixelsByKey.addTo(keys.keyAt(world, buffer, first), sample - first);
                }
            }
        }

        /** A cube hits only a random few of the subpixel triangles, so their whole cluster counts as seen. */
        private void addFineClusters(Vector3dc eye) {
            LongSet clusters = new LongOpenHashSet();
            Long2IntMaps.fastForEach(pixelsByKey, entry -> {
                long first = entry.getLongKey() & -Clusters.TRIANGLES;
                if (entry.getIntValue() <= FINE_PIXELS
                        && !clusters.contains(first)
                        && isFine(eye, entry.getLongKey())) {
                    clusters.add(first);
                }
            });
            clusters.forEach(first -> {
                int id = TriangleSet.idOf(first);
                int end = Math.min(
                        (int) first + Clusters.TRIANGLES,
                        world.instanceOf(id).object().mesh().triangleCount());
                for (int place = (int) first; place < end; place++) {
                    pixelsByKey.addTo(TriangleSet.keyOf(id, place), 0);
                }
            });
        }

        private boolean isFine(Vector3dc eye, long key) {
            Matrix4dc transform = moveTo(key);
            double longest = Math.max(
                    transform.transformDirection(point.firstEdge).length(),
                    transform.transformDirection(point.secondEdge).length());
            double distance =
                    transform.transformPosition(new Vector3d(point.position)).distance(eye);
            return longest * side / 2 < FINE_PIXELS * distance;
        }

        /** Puts the point on a triangle's first corner, and returns its instance's transform. */
        private Matrix4dc moveTo(long key) {
            int id = TriangleSet.idOf(key);
            Mesh mesh = world.instanceOf(id).object().mesh();
            point.moveTo(mesh, scene.clustersOf(mesh).triangleAt((int) key), 0, 0);
            return world.transformOf(id);
        }

        private long largestTriangle() {
            Comparator<Long2IntMap.Entry> byPixels = Comparator.comparingInt(Long2IntMap.Entry::getIntValue);
            Long2IntMap.Entry largest = Collections.max(
                    pixelsByKey.long2IntEntrySet(), byPixels.thenComparingLong(Long2IntMap.Entry::getLongKey));
            return largest.getLongKey();
        }

        private boolean showsBack(Vector3dc eye, long key) {
            Vector3d inObject = moveTo(key).invertAffine(new Matrix4d()).transformPosition(eye, new Vector3d());
            return inObject.sub(point.position).dot(new Vector3d(point.faceNormal)) < 0;
        }
    }
}
