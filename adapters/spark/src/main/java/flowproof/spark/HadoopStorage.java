package flowproof.spark;

import flowproof.audit.fleet.Storage;
import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.spark.util.SerializableConfiguration;

/** The files of any file system that Hadoop has a driver for. */
record HadoopStorage(SerializableConfiguration configuration) implements Storage {
    @Override
    public InputStream open(String path) throws IOException {
        return system(path).open(new Path(path));
    }

    @Override
    public boolean isFolder(String path) throws IOException {
        return system(path).exists(new Path(path))
                && system(path).getFileStatus(new Path(path)).isDirectory();
    }

    @Override
    public List<String> list(String folder) throws IOException {
        String start = new Path(absolute(folder)).toUri().getPath().replaceFirst("/?$", "/");
        List<String> files = new ArrayList<>();
        for (RemoteIterator<LocatedFileStatus> found = system(folder).listFiles(new Path(folder), true);
                found.hasNext(); ) {
            files.add(found.next().getPath().toUri().getPath().substring(start.length()));
        }
        return files;
    }

    /** A name with a colon must not pass for one with a scheme. */
    @Override
    public String resolve(String folder, String path) {
        return path.startsWith("/") || path.contains("://") ? path : folder.replaceFirst("/?$", "/") + path;
    }

    /** An executor has a working folder of its own, so the result is absolute. */
    @Override
    public String parent(String path) {
        try {
            return new Path(absolute(path)).getParent().toString();
        } catch (IOException e) {
            throw new BadInput(path, "cannot be read: " + e.getMessage());
        }
    }

    @Override
    public String absolute(String path) throws IOException {
        return system(path).makeQualified(new Path(path)).toString();
    }

    private FileSystem system(String path) throws IOException {
        return new Path(path).getFileSystem(configuration.value());
    }
}
