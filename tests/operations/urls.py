from surveyweb import urls
from traverses.views import archives

urlpatterns = [*archives.urlpatterns, *urls.urlpatterns]
