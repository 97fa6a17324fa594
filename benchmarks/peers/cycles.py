"""Renders FOLDER/scene.json of the harness to FOLDER/cycles.exr. Arguments: FOLDER WIDTH HEIGHT SAMPLES BOUNCES."""

import json
import math
import re
import sys
from pathlib import Path

import bpy
import numpy as np
from mathutils import Matrix, Vector


def load_mesh(file: Path, material: bpy.types.Material) -> bpy.types.Mesh:
    header, body = file.read_bytes().split(b"end_header\n", 1)
    vertex_count, face_count = map(int, re.findall(rb"element \w+ (\d+)", header))
    vertices = np.frombuffer(body, "<f4", 6 * vertex_count).reshape(-1, 6)
    faces = np.frombuffer(body, [("sides", "u1"), ("corners", "<i4", 3)], offset=vertices.nbytes)
    mesh = bpy.data.meshes.new(file.stem)
    mesh.vertices.add(vertex_count)
    mesh.loops.add(3 * face_count)
    mesh.polygons.add(face_count)
    mesh.vertices.foreach_set("co", vertices[:, :3].ravel())
    mesh.loops.foreach_set("vertex_index", faces["corners"].ravel())
    mesh.polygons.foreach_set("loop_start", 3 * np.arange(face_count, dtype="i4"))
    mesh.polygons.foreach_set("loop_total", np.full(face_count, 3, "i4"))
    mesh.polygons.foreach_set("use_smooth", np.full(face_count, True))
    mesh.attributes.new("albedo", "FLOAT_VECTOR", "POINT").data.foreach_set("vector", vertices[:, 3:].ravel())
    mesh.materials.append(material)
    mesh.update()
    return mesh


def place(data: bpy.types.ID, position: Vector, forward: Vector = Vector((0, 0, -1))) -> bpy.types.Object:
    """Y stays up, as it is in the scene file."""
    right = forward.cross(Vector((0, 1, 0))).normalized()
    axes = Matrix((right, right.cross(forward).normalized(), -forward.normalized())).transposed()
    placed = bpy.data.objects.new(data.name, data)
    placed.matrix_world = Matrix.Translation(position) @ axes.to_4x4()
    bpy.context.scene.collection.objects.link(placed)
    return placed


folder = Path(sys.argv[-5]).resolve()
width, height, samples, bounces = map(int, sys.argv[-4:])
source = json.loads((folder / "scene.json").read_text())
bpy.data.batch_remove(bpy.data.objects)
scene = bpy.context.scene

matte = bpy.data.materials.new("matte")
matte.use_nodes = True
nodes, links = matte.node_tree.nodes, matte.node_tree.links
albedo, diffuse = nodes.new("ShaderNodeAttribute"), nodes.new("ShaderNodeBsdfDiffuse")
albedo.attribute_name = "albedo"
links.new(albedo.outputs["Vector"], diffuse.inputs["Color"])
links.new(diffuse.outputs[0], nodes["Material Output"].inputs["Surface"])
meshes = {name: load_mesh(folder / asset["file"], matte) for name, asset in source["assets"].items()}
for instance in source["instances"]:
    place(meshes[instance["asset"]], Vector(instance.get("translate", (0, 0, 0))))

scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (*source["environment"]["color"], 1)
sun = bpy.data.lights.new("sun", "SUN")
sun.energy, sun.angle = source["lights"][0]["intensity"], 0
place(sun, Vector(), Vector(source["lights"][0]["direction"]))
camera, eye = bpy.data.cameras.new("camera"), Vector(source["camera"]["position"])
camera.sensor_fit = "VERTICAL"
camera.angle_y = math.radians(source["camera"]["fov"])
scene.camera = place(camera, eye, Vector(source["camera"]["target"]) - eye)

scene.render.engine = "CYCLES"
scene.render.resolution_x, scene.render.resolution_y = width, height
scene.render.image_settings.file_format = "OPEN_EXR"
scene.render.filepath = str(folder / "cycles.exr")
scene.cycles.samples = samples
# Cycles does not count the first scattering event as a bounce.
scene.cycles.max_bounces = scene.cycles.diffuse_bounces = bounces - 1
scene.cycles.pixel_filter_type = "BOX"
scene.cycles.sample_clamp_indirect = 0
scene.cycles.use_denoising = False
scene.cycles.use_adaptive_sampling = False
bpy.ops.render.render(write_still=True)
