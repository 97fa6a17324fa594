package org.niftrace.visibility.internal.baked;

import java.util.List;
import java.util.function.Function;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3ic;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.ClusteredMesh;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.internal.scene.WorldTileWindow;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Tiling;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.visibility.internal.occlusion.Selection;

/**
 * Bakes visible sets: splits a region in halves, depth first, until each cell's set fits a budget. A cell's set holds
 * the triangles that are seen from its faces, and those inside it.
 */
public final class Baker {
    /**
     * What to bake.
     *
     * @param depth the maximum depth of the kd-tree
     * @param budget a cell that sees at most this many triangles is not split
     * @param side the pixels along a visibility cube's edge
     * @param refinement see {@link Lattice}
     * @param tolerance see {@link VisibilityCube.Difference#unshared}
     */
    public record Job(Bounds region, int depth, long budget, int side, int refinement, double tolerance) {}

    private final Job job;
    private final RasterScene meshes;
    private final World world;
    private final double far;
    private final Selection still;
    private final Lattice lattice;
    private final CubeCamera camera;
    private final Progress progress;
    private int cubes;

    private Baker(Scene scene, RasterScene meshes, Job job, Workers workers, ProgressListener listener) {
        this.job = job;
        this.meshes = meshes;
        Tiling tiling = scene.tiling().map(own -> widened(own, job.region)).orElse(null);
        world = new World(scene.toBuilder().tiling(tiling).build(), job.region.center());
        far = scene.tiling().map(Tiling::far).orElse(0.0);
        still = id -> world.instanceOf(id).isAnimated() ? Selection.NOTHING : null;
        lattice = new Lattice(job.region, job.depth, job.refinement);
        camera = new CubeCamera(meshes, world, job.side, workers);
        // The cubes lie on the cells' faces, so area measures the work.
        long outerArea =
                lattice.whole.faces().stream().mapToLong(Lattice.Block::area).sum();
        progress = new Progress(listener, "Baking", outerArea + lattice.innerArea(lattice.whole, 0));
    }

    /** The scene must be the planned one. Moving instances occlude nothing, and are in no set. */
    public static BakedSets bake(Scene scene, Job job, Workers workers, ProgressListener listener) {
        RasterScene meshes = new RasterScene(scene.allInstances(), workers);
        Baker baker = new Baker(scene, meshes, job, workers, listener);
        BakedSets.Cell root = baker.bake(
                baker.lattice.whole, 0, new FaceSampler(baker.lattice, job.tolerance, baker.cameraFor(baker.still)));
        return new BakedSets(GeometryDigest.of(scene, meshes), job.region, baker.cubes, root);
    }

    /** Extends the far distance, so that one {@link WorldTileWindow} holds the tiles of every camera in the region. */
    private static Tiling widened(Tiling tiling, Bounds region) {
        try {
            return tiling.withFar(
                    tiling.far() + region.diagonal() / 2 + 2 * Math.hypot(tiling.sizeX(), tiling.sizeZ()));
        } catch (IllegalArgumentException tooFar) {
            throw new BadInputException("the region and the far distance together span too many tiles to bake", tooFar);
        }
    }

    private BakedSets.Cell bake(Lattice.Block cell, int depth, FaceSampler sampler) {
        cell.faces().forEach(face -> sampler.sample(face, area -> progress.advance(depth == 0 ? area : 0)));
        TriangleSet set = new TriangleSet(world);
        sampler.addTo(set);
        addContent(lattice.boundsOf(cell), set);
        if (depth == job.depth || set.size() <= job.budget) {
            sampler.clear();
            progress.advance(lattice.innerArea(cell, depth));
            return new BakedSets.Leaf(set.size(), set.toCellSet().pack());
        }
        int axis = lattice.splitAxes[depth];
        List<Lattice.Block> halves = cell.halves(axis);
        // Superset simplification: from within the cell, nothing but its own set can be seen.
        Function<Vector3ic, VisibilityCube> within = cameraFor(set);
        FaceSampler both = sampler.forChild(cell, within);
        both.sample(halves.get(1).faces().get(2 * axis), progress::advance);
        List<FaceSampler> samplers =
                halves.stream().map(half -> both.forChild(half, within)).toList();
        sampler.clear();
        both.clear();
        return new BakedSets.Split(
                axis, bake(halves.get(0), depth + 1, samplers.get(0)), bake(halves.get(1), depth + 1, samplers.get(1)));
    }

    private Function<Vector3ic, VisibilityCube> cameraFor(Selection drawn) {
        return point -> {
            progress.advance(0);
            cubes++;
            Vector3d eye = lattice.positionOf(point);
            return camera.render(eye, id -> isBeyondFar(id, eye) ? Selection.NOTHING : drawn.masksOf(id));
        };
    }

    /** Whether an instance's tile is past the far distance. Cameras near the eye lack it, so it must not occlude. */
    private boolean isBeyondFar(int id, Vector3dc eye) {
        WorldTileWindow tiles = world.tiles;
        if (tiles == null || id < world.untiledCount) {
            return false;
        }
        Vector3d center = tiles.centerOf(tiles.columnOf(id), tiles.rowOf(id));
        Vector3d nearest = new Vector3d(eye)
                .max(tiles.centerOf(tiles.minColumn, tiles.minRow))
                .min(tiles.centerOf(tiles.maxColumn, tiles.maxRow));
        return center.distance(nearest) > far + Math.hypot(tiles.tiling.sizeX(), tiles.tiling.sizeZ());
    }

    /** Adds the triangles whose boxes meet a cell. */
    private void addContent(Bounds cell, TriangleSet set) {
        world.idsWithin(tilesThatReachTheRegion())
                .filter(id -> still.masksOf(id) == null)
                .forEach(id -> {
                    Mesh mesh = world.instanceOf(id).object().mesh();
                    Matrix4dc transform = world.transformOf(id);
                    if (world.boundsOf(id).meets(cell)) {
                        ClusteredMesh clustered = meshes.clustersOf(mesh);
                        for (int place = 0; place < mesh.triangleCount(); place++) {
                            if (boxOf(mesh, clustered.triangleAt(place), transform)
                                    .meets(cell)) {
                                set.add(TriangleSet.keyOf(id, place));
                            }
                        }
                    }
                });
    }

    /** How many tiles from the middle one a tile may be and still have a triangle in the region. */
    private int tilesThatReachTheRegion() {
        WorldTileWindow tiles = world.tiles;
        if (tiles == null) {
            return 0;
        }
        double overhang = tiles.commonBox().union(Bounds.at(new Vector3d())).diagonal();
        double side = Math.min(tiles.tiling.sizeX(), tiles.tiling.sizeZ());
        return (int) Math.ceil((job.region.diagonal() + overhang) / side);
    }

    private static Bounds boxOf(Mesh mesh, int triangle, Matrix4dc transform) {
        Bounds box = Bounds.EMPTY;
        for (int corner = 0; corner < 3; corner++) {
            int vertex = mesh.vertex(triangle, corner);
            box = box.union(Bounds.at(transform.transformPosition(
                    mesh.position(vertex, 0), mesh.position(vertex, 1), mesh.position(vertex, 2), new Vector3d())));
        }
        return box;
    }
}
