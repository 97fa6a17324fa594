package org.niftrace.formats.internal.threemf;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Rgb;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.formats.internal.geometry.DistinctVertices;
import org.niftrace.formats.internal.geometry.MeshCleaner;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;
import org.niftrace.formats.internal.geometry.VertexColors;

/** Makes an object of a {@link ModelMesh}. A vertex is split where its corners differ in colour or texture coordinates. */
final class MeshAssembler {
    // A vertex is the two halves of its number in the file, which floats hold exactly, its colour, and u and v.
    private static final int HALF_BITS = 16;
    private static final int COLOR = 2;
    private static final int U = 5;
    private static final int WIDTH = 7;

    private static final CornerProperty PLAIN = CornerProperty.of(Material.DEFAULT);

    private final Path file;
    private final ModelMesh source;
    private final Polygons polygons;
    private final IntArrayList faceSlots = new IntArrayList();
    private final Map<Material, Integer> slots = new LinkedHashMap<>();
    private final DistinctVertices vertices = new DistinctVertices(WIDTH);
    private final float[] vertex = new float[WIDTH];
    private final boolean hasColors;
    private final boolean hasTextures;

    MeshAssembler(Path file, ModelMesh source) {
        this.file = file;
        this.source = source;
        polygons = new Polygons(file, source.triangleCount());
        hasColors = hasProperty(property -> !property.color().equals(Rgb.WHITE));
        hasTextures = hasProperty(property -> property.material().baseColorTexture() != null);
    }

    /** Empty if no triangle is left. */
    Optional<SceneObject> assemble(
            String name, List<SlicerProject.Volume> volumes, SlicerProject project, MeshCleaner cleaner) {
        // The filament of each triangle, or 0 if it is not printed.
        int[] filaments = new int[source.triangleCount()];
        for (SlicerProject.Volume volume : volumes) {
            int end = (int) Math.min(volume.last() + 1L, filaments.length);
            Arrays.fill(filaments, Math.min(volume.first(), end), end, volume.isPrinted() ? volume.filament() : 0);
        }
        for (int triangle = 0; triangle < filaments.length; triangle++) {
            if (filaments[triangle] > 0) {
                CornerProperty first = source.propertyOf(3 * triangle);
                int filament = source.paintOf(triangle) > 0 ? source.paintOf(triangle) : filaments[triangle];
                addTriangle(triangle, first == null ? project.materialOf(filament) : first.material());
            }
        }
        // Where two volumes touch, each keeps its own face.
        BitSet sided = new BitSet();
        sided.set(0, slots.size());
        return cleaner.clean(toRawMesh(), sided).map(mesh -> SceneObject.of(name, mesh, List.copyOf(slots.keySet())));
    }

    private void addTriangle(int triangle, Material material) {
        faceSlots.add((int) slots.computeIfAbsent(material, added -> slots.size()));
        if (slots.size() > Mesh.MAX_MATERIALS) {
            throw new BadInputException(file, "the mesh is over the limit of " + Mesh.MAX_MATERIALS + " materials");
        }
        for (int corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
            int number = source.corners.getInt(corner);
            CornerProperty property = Objects.requireNonNullElse(source.propertyOf(corner), PLAIN);
            vertex[0] = number >> HALF_BITS;
            vertex[1] = number & ((1 << HALF_BITS) - 1);
            vertex[COLOR] = property.color().red();
            vertex[COLOR + 1] = property.color().green();
            vertex[COLOR + 2] = property.color().blue();
            vertex[U] = property.u();
            vertex[U + 1] = property.v();
            polygons.addCorner(vertices.number(vertex));
        }
        polygons.endFace();
    }

    private RawMesh toRawMesh() {
        float[] positions = new float[3 * vertices.count()];
        float[] colors = new float[hasColors ? VertexColors.CHANNELS * vertices.count() : 0];
        float[] coordinates = new float[hasTextures ? 2 * vertices.count() : 0];
        for (int index = 0; index < vertices.count(); index++) {
            int number = ((int) vertices.get(index, 0) << HALF_BITS) | (int) vertices.get(index, 1);
            source.positions.getElements(3 * number, positions, 3 * index, 3);
            if (hasColors) {
                VertexColors.setOpaque(
                        colors,
                        index,
                        new Rgb(
                                vertices.get(index, COLOR),
                                vertices.get(index, COLOR + 1),
                                vertices.get(index, COLOR + 2)));
            }
            if (hasTextures) {
                coordinates[2 * index] = vertices.get(index, U);
                coordinates[2 * index + 1] = vertices.get(index, U + 1);
            }
        }
        return new RawMesh(polygons, positions, new float[0], coordinates, colors, faceSlots.toIntArray(), false);
    }

    private boolean hasProperty(Predicate<CornerProperty> test) {
        return IntStream.range(0, source.corners.size())
                .mapToObj(source::propertyOf)
                .anyMatch(property -> property != null && test.test(property));
    }
}
