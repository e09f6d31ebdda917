package batsnet.internal.sink.folder;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The real file system, with a call before each change, from which a test can refuse or copy it.
 */
final class WatchedFiles extends FileSystemProvider {
  enum Change {
    OPEN,
    MAKE_FOLDER,
    LINK,
    MOVE,
    DELETE,
    SET_ATTRIBUTES
  }

  interface Watcher {
    void before(Change change, Path target) throws IOException;

    /** Told of each look at whether a path exists, or at its attributes. */
    default void looked() {}
  }

  private static final FileSystem REAL = FileSystems.getDefault();

  private final Watcher watcher;
  private final FileSystem view = new View();

  private WatchedFiles(Watcher watcher) {
    this.watcher = watcher;
  }

  /** The same folder, where all that is done through the result is watched. */
  static Path watch(Path folder, Watcher watcher) {
    return new WatchedFiles(watcher).wrap(folder);
  }

  private Path wrap(Path real) {
    return (Path)
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Path.class}, new Forwarder(real));
  }

  private static Path real(Path path) {
    return Proxy.isProxyClass(path.getClass())
        ? ((Forwarder) Proxy.getInvocationHandler(path)).real
        : path;
  }

  private synchronized Path before(Change change, Path target) throws IOException {
    watcher.before(change, real(target));
    return real(target);
  }

  private final class Forwarder implements InvocationHandler {
    final Path real;

    Forwarder(Path real) {
      this.real = real;
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] args) throws Throwable {
      if (method.getName().equals("getFileSystem")) {
        return view;
      }
      Object[] plain =
          args == null
              ? null
              : Arrays.stream(args)
                  .map(arg -> arg instanceof Path path ? real(path) : arg)
                  .toArray();
      try {
        Object result = method.invoke(real, plain);
        return result instanceof Path path ? wrap(path) : result;
      } catch (InvocationTargetException e) {
        throw e.getCause();
      }
    }
  }

  @Override
  public FileChannel newFileChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... initial)
      throws IOException {
    return FileChannel.open(before(Change.OPEN, path), options, initial);
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... initial)
      throws IOException {
    return newFileChannel(path, options, initial);
  }

  @Override
  public void createDirectory(Path path, FileAttribute<?>... initial) throws IOException {
    Files.createDirectory(before(Change.MAKE_FOLDER, path), initial);
  }

  @Override
  public void createLink(Path link, Path existing) throws IOException {
    Files.createLink(before(Change.LINK, link), real(existing));
  }

  @Override
  public void move(Path from, Path to, CopyOption... options) throws IOException {
    Files.move(real(from), before(Change.MOVE, to), options);
  }

  @Override
  public void delete(Path path) throws IOException {
    Files.delete(before(Change.DELETE, path));
  }

  @Override
  public <V extends FileAttributeView> V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    try {
      return Files.getFileAttributeView(before(Change.SET_ATTRIBUTES, path), type, options);
    } catch (IOException e) {
      throw new UnsupportedOperationException(e);
    }
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path folder, DirectoryStream.Filter<? super Path> filter) throws IOException {
    List<Path> entries = new ArrayList<>();
    try (var stream = Files.newDirectoryStream(real(folder), filter)) {
      stream.forEach(entry -> entries.add(wrap(entry)));
    }
    return new DirectoryStream<>() {
      @Override
      public Iterator<Path> iterator() {
        return entries.iterator();
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    watcher.looked();
    return Files.readAttributes(real(path), type, options);
  }

  @Override
  public boolean isSameFile(Path one, Path other) throws IOException {
    return Files.isSameFile(real(one), real(other));
  }

  @Override
  public FileStore getFileStore(Path path) throws IOException {
    return Files.getFileStore(real(path));
  }

  @Override
  public void checkAccess(Path path, AccessMode... modes) throws IOException {
    REAL.provider().checkAccess(real(path), modes);
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String names, LinkOption... options) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void setAttribute(Path path, String name, Object value, LinkOption... options) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void copy(Path from, Path to, CopyOption... options) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean isHidden(Path path) {
    throw new UnsupportedOperationException();
  }

  @Override
  public String getScheme() {
    throw new UnsupportedOperationException();
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> env) {
    throw new UnsupportedOperationException();
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Path getPath(URI uri) {
    throw new UnsupportedOperationException();
  }

  private final class View extends FileSystem {

    @Override
    public FileSystemProvider provider() {
      return WatchedFiles.this;
    }

    @Override
    public PathMatcher getPathMatcher(String pattern) {
      return REAL.getPathMatcher(pattern);
    }

    @Override
    public Path getPath(String first, String... more) {
      return wrap(REAL.getPath(first, more));
    }

    @Override
    public void close() {}

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public boolean isReadOnly() {
      return false;
    }

    @Override
    public String getSeparator() {
      return "/";
    }

    @Override
    public Iterable<Path> getRootDirectories() {
      throw new UnsupportedOperationException();
    }

    @Override
    public Iterable<FileStore> getFileStores() {
      throw new UnsupportedOperationException();
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
      throw new UnsupportedOperationException();
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
      throw new UnsupportedOperationException();
    }

    @Override
    public WatchService newWatchService() {
      throw new UnsupportedOperationException();
    }
  }
}
